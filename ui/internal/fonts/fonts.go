// Package fonts tells the user when a name cannot be shown for want of a font.
package fonts

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"unicode"

	"fyne.io/fyne/v2/theme"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/fontscan"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
)

// endOfLatin is the first character that the built-in font may lack.
const endOfLatin = 0x250

// Hint says once for each script that its font is missing.
type Hint struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen

	checked map[rune]bool
	told    map[string]bool
}

// Check looks, in the background, at names that are about to be shown.
func (h *Hint) Check(names ...string) {
	if h.checked == nil {
		h.checked = map[rune]bool{}
		h.told = map[string]bool{}
	}
	var unusual []rune
	for _, r := range strings.Join(names, "") {
		if r >= endOfLatin && unicode.IsLetter(r) && !h.checked[r] {
			h.checked[r] = true
			unusual = append(unusual, r)
		}
	}
	if unusual == nil {
		return
	}
	jobs.Run(h.Jobs, func(context.Context) ([]rune, error) { return slices.DeleteFunc(unusual, hasGlyph), nil }, func(missing []rune, _ error) {
		for _, r := range missing {
			h.tell(scriptOf(r))
		}
	})
}

func (h *Hint) tell(script string) {
	if h.told[script] {
		return
	}
	h.told[script] = true
	text := "This computer has no font for the " + script + " script, so some names show as replacement marks. " +
		"They are stored and pushed correctly. Install a font for it, such as one of the Noto fonts, and start mcadmin again."
	dismiss := look.NewButton("Dismiss", nil, func() { h.Screen.Alert(screen.FontAlert, nil) })
	h.Screen.Alert(screen.FontAlert, look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), text, dismiss))
}

func scriptOf(r rune) string {
	for name, letters := range unicode.Scripts {
		if unicode.Is(letters, r) {
			return strings.ReplaceAll(name, "_", " ")
		}
	}
	return fmt.Sprintf("%U", r)
}

var builtIn = sync.OnceValue(func() *font.Font {
	face, err := font.ParseTTF(bytes.NewReader(theme.DefaultTextFont().Content()))
	if err != nil {
		panic(err) // it is compiled in
	}
	return face.Font
})

// installed are the computer's fonts, from the index that the toolkit draws on. A fault leaves none, for the toolkit too.
var installed = sync.OnceValue(func() []fontscan.Footprint {
	all, _ := fontscan.SystemFonts(log.New(io.Discard, "", 0), "")
	return all
})

func hasGlyph(r rune) bool {
	if _, found := builtIn().NominalGlyph(r); found {
		return true
	}
	return slices.ContainsFunc(installed(), func(f fontscan.Footprint) bool { return f.Runes.Contains(r) })
}
