// Package look holds the theme and the few widgets from which every screen is
// put together. Its text wraps and its columns ask for the height that goes with
// a width, which Fyne's own layouts cannot.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Colours by their job. They are Fyne's own names, so the widgets work under any theme.
const (
	Surface = theme.ColorNameHeaderBackground
	Border  = theme.ColorNameSeparator
	Muted   = theme.ColorNamePlaceHolder
)

// Gap is the usual space between things.
const Gap float32 = 8

// Appearance chooses between light and dark.
type Appearance string

// The appearances.
const (
	System Appearance = ""
	Light  Appearance = "light"
	Dark   Appearance = "dark"
)

// Theme returns mcadmin's theme.
func Theme(appearance Appearance) fyne.Theme { return appTheme{theme.DefaultTheme(), appearance} }

type appTheme struct {
	fyne.Theme
	appearance Appearance
}

// palette holds the light and the dark value of each colour, as RRGGBBAA.
var palette = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNameBackground:          {0xF3F5F8FF, 0x14181FFF},
	Surface:                            {0xFFFFFFFF, 0x1D232CFF},
	theme.ColorNameMenuBackground:      {0xFFFFFFFF, 0x252C37FF},
	theme.ColorNameOverlayBackground:   {0xF9FAFCFF, 0x191E26FF},
	theme.ColorNameInputBackground:     {0xFFFFFFFF, 0x14181FFF},
	theme.ColorNameInputBorder:         {0x8E99A8FF, 0x667284FF},
	Border:                             {0xDDE2E9FF, 0x303946FF},
	theme.ColorNameForeground:          {0x18212FFF, 0xE8ECF2FF},
	Muted:                              {0x5A6677FF, 0x9BA7B8FF},
	theme.ColorNameDisabled:            {0x6B7686FF, 0x8591A1FF},
	theme.ColorNameButton:              {0xE4E9F0FF, 0x2E3744FF},
	theme.ColorNameDisabledButton:      {0xEDF0F4FF, 0x222933FF},
	theme.ColorNamePrimary:             {0x1560D0FF, 0x6AA6FFFF},
	theme.ColorNameHyperlink:           {0x1560D0FF, 0x6AA6FFFF},
	theme.ColorNameForegroundOnPrimary: {0xFFFFFFFF, 0x0B1526FF},
	theme.ColorNameFocus:               {0x1560D044, 0x6AA6FF55},
	theme.ColorNameSelection:           {0x1560D022, 0x6AA6FF30},
	theme.ColorNameHover:               {0x18212F0E, 0xFFFFFF12},
	theme.ColorNameError:               {0xC0261DFF, 0xFF8078FF},
	theme.ColorNameForegroundOnError:   {0xFFFFFFFF, 0x260B0BFF},
	theme.ColorNameWarning:             {0x985800FF, 0xF2B750FF},
	theme.ColorNameSuccess:             {0x17753DFF, 0x5CCB88FF},
	theme.ColorNameShadow:              {0x18212F30, 0x00000070},
}

func (t appTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.appearance {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	}
	pair, ok := palette[name]
	if !ok {
		return t.Theme.Color(name, variant)
	}
	c := pair[0]
	if variant == theme.VariantDark {
		c = pair[1]
	}
	plain := color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
	if name == theme.ColorNameForeground {
		return withLegibleShortcuts(plain)
	}
	return plain
}

// withLegibleShortcuts makes the colour of text imperceptibly less than opaque. For a menu's shortcuts, Fyne 2.7.1 takes
// 95% of the 16-bit alpha and keeps the wrong byte of that, which is 0x32 for an opaque colour and 0xC1 for this one.
func withLegibleShortcuts(c color.NRGBA) color.Color {
	const alpha, widen = 0xFF88, 0x101
	return color.RGBA64{R: uint16(c.R) * widen, G: uint16(c.G) * widen, B: uint16(c.B) * widen, A: alpha}
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 13, theme.SizeNameCaptionText: 11.5, theme.SizeNameSubHeadingText: 15, theme.SizeNameHeadingText: 19,
	theme.SizeNameInnerPadding: 6, theme.SizeNamePadding: 4, theme.SizeNameInlineIcon: 18,
	theme.SizeNameInputRadius: 5, theme.SizeNameSelectionRadius: 5, theme.SizeNameScrollBar: 10, theme.SizeNameScrollBarSmall: 4,
}

func (t appTheme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return t.Theme.Size(name)
}
