package parts

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// KindIcon returns the picture of a kind of document.
func KindIcon(kind model.Kind) fyne.Resource {
	switch workspace.CategoryOf(kind) {
	case workspace.Users:
		return theme.AccountIcon()
	case workspace.Groups:
		return look.GroupIcon
	case workspace.Devices:
		return theme.ComputerIcon()
	}
	if kinds.Of(kind).Scope == schema.Global {
		return theme.SettingsIcon()
	}
	return theme.DocumentIcon()
}

// StateBadge gives the word, colour and icon of what matters most about a document. One that is disabled always says so.
func StateBadge(e workspace.Entry) (string, fyne.ThemeColorName, fyne.Resource) {
	word, color, icon := draftBadge(e)
	switch {
	case !e.Disabled || e.State == workspace.Deleted:
		return word, color, icon
	case word == "":
		return "disabled", look.Muted, theme.CancelIcon()
	}
	return "disabled, " + word, color, icon
}

func draftBadge(e workspace.Entry) (string, fyne.ThemeColorName, fyne.Resource) {
	switch {
	case e.State == workspace.Conflict:
		return "conflict", theme.ColorNameError, theme.WarningIcon()
	case e.State == workspace.Deleted:
		return "deleted", theme.ColorNameError, theme.DeleteIcon()
	case e.Errors > 0 && e.State != workspace.Synced:
		return string(e.State) + ", errors", theme.ColorNameError, theme.ErrorIcon()
	case e.Errors > 0:
		return "has errors", theme.ColorNameError, theme.ErrorIcon()
	case e.State == workspace.New:
		return "new", theme.ColorNameSuccess, theme.ContentAddIcon()
	case e.State == workspace.Edited:
		return "edited", theme.ColorNamePrimary, theme.DocumentCreateIcon()
	}
	return "", "", nil
}

// DescribeRef says whose document it is.
func DescribeRef(ref model.Ref) string {
	switch {
	case fleet.IsProfile(ref.Kind) && ref.Index > 1:
		return fmt.Sprintf("Profile %d · %s", ref.Index, ref.ID)
	case ref.ID == "" && ref.Device == "":
		return "For the whole organisation"
	case ref.Device != "" && (ref.ID == "" || ref.ID == "sip:"+ref.Device):
		return kinds.Of(ref.Kind).Label
	case ref.Device != "":
		return kinds.Of(ref.Kind).Label + " · kept under " + ref.ID
	}
	return ref.ID
}

// EntryLine returns a document's row in a list.
func EntryLine(e workspace.Entry) look.Line {
	line := look.Line{Icon: KindIcon(e.Ref.Kind), Title: e.Title(), Detail: DescribeRef(e.Ref)}
	if e.Ref.Kind == model.KindGroup {
		line.Detail = look.Count(e.Size, "member") + " · " + cmp.Or(e.ParticipantType, e.Organisation, e.Ref.ID)
	}
	line.Badge, line.Color, line.BadgeIcon = StateBadge(e)
	return line
}

// Noun returns what one document of a category is called.
func Noun(category workspace.Category) string {
	switch category {
	case workspace.Users:
		return "user"
	case workspace.Groups:
		return "group"
	}
	return "document"
}

// ServiceTitle names a service in a heading.
func ServiceTitle(service model.Service) string {
	switch service {
	case model.MCVideo:
		return "Video"
	case model.MCData:
		return "Data"
	}
	return "Voice"
}
