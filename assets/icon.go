package assets

import (
	_ "embed" // for the icon

	"fyne.io/fyne/v2"
)

//go:embed icon.png
var iconPNG []byte

// Icon returns the program's icon, which is icon.svg drawn at 256 pixels.
func Icon() fyne.Resource { return fyne.NewStaticResource("mcadmin.png", iconPNG) }
