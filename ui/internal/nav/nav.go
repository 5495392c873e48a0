// Package nav says what a page is, and how one leads to another without knowing it.
package nav

import (
	"fyne.io/fyne/v2"

	"mcadmin/model"
)

// Page is what one entry of the navigation shows.
type Page interface {
	// Object returns the page's content, the same every time.
	Object() fyne.CanvasObject
	// Refresh reads the workspace again. It is called when the page comes into view, and after every change while it is.
	Refresh()
	// Find puts the cursor where the user would start typing.
	Find()
}

// PageID names a page.
type PageID string

// The pages.
const (
	Users   PageID = "users"
	Groups  PageID = "groups"
	Devices PageID = "devices"
	Service PageID = "service"
	Map     PageID = "map"
	Review  PageID = "review"
	Changes PageID = "changes"
)

// Navigator leads to other places in the window.
type Navigator interface {
	// Show goes to a page.
	Show(PageID)
	// OpenDocument shows a document, at a field unless that is zero.
	OpenDocument(model.Ref, model.Field)
	// OpenUser shows a user, or says that their profile is not loaded.
	OpenUser(id string)
	// WhoCan lists the holders of a permission.
	WhoCan(permission model.Field)
}
