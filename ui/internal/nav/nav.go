// Package nav says what a page is, and how one leads to another without knowing it.
package nav

import (
	"fyne.io/fyne/v2"

	"mcadmin/internal/workspace"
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

// Leaver is a page that can hold input which is not saved.
type Leaver interface {
	// Leave proceeds unless that would drop what the user has typed, and else asks first.
	Leave(proceed func())
}

// Bookmarker is a page with places inside it, to which Back returns.
type Bookmarker interface {
	// Bookmark returns the title of what is in view, and the way back to it.
	Bookmark() (title string, restore func())
}

// Resetter is a page that returns to its start when its entry is clicked again.
type Resetter interface{ Reset() }

// PageID names a page.
type PageID string

// The pages.
const (
	Home    PageID = "home"
	Users   PageID = "users"
	Groups  PageID = "groups"
	Devices PageID = "devices"
	Aliases PageID = "aliases"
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
	// OpenGroup shows a group, or says that it is not loaded.
	OpenGroup(id string)
	// OpenAlias shows a functional alias.
	OpenAlias(id string)
	// ShowOnly narrows the table of a category to some IDs, which a title describes.
	ShowOnly(category workspace.Category, title string, ids []string)
	// Travel does something that leads elsewhere within a page, so that Back returns from it.
	Travel(onward func())
	// Back returns to where the user was before.
	Back()
	// WhoCan lists the holders of a permission.
	WhoCan(permission model.Field)
}
