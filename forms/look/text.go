package look

import (
	"cmp"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text is text without padding that wraps to its width. Empty, it takes no room.
type Text struct {
	widget.BaseWidget
	Text     string
	Color    fyne.ThemeColorName
	TextSize fyne.ThemeSizeName
	Style    fyne.TextStyle
	Align    fyne.TextAlign
	MaxLines int  // more are cut off with an ellipsis; 0 for no limit
	Rigid    bool // one line that asks for its whole width

	wrapped wrapping
	line    lineMetrics
}

type lineMetrics struct {
	size, height float32
	style        fyne.TextStyle
}

type wrapping struct {
	text        string
	width, size float32
	style       fyne.TextStyle
	lines       []string
}

func newText(t *Text) *Text {
	t.ExtendBaseWidget(t)
	return t
}

// Body returns ordinary text.
func Body(text string) *Text { return newText(&Text{Text: text}) }

// Help returns small, muted text.
func Help(text string) *Text {
	return newText(&Text{Text: text, Color: Muted, TextSize: theme.SizeNameCaptionText})
}

// Strong returns bold text.
func Strong(text string) *Text { return newText(&Text{Text: text, Style: fyne.TextStyle{Bold: true}}) }

// Heading returns the heading of a part of a page.
func Heading(text string) *Text {
	return newText(&Text{Text: text, Style: fyne.TextStyle{Bold: true}, TextSize: theme.SizeNameSubHeadingText})
}

// Title returns the title of a page.
func Title(text string) *Text {
	return newText(&Text{Text: text, Style: fyne.TextStyle{Bold: true}, TextSize: theme.SizeNameHeadingText, MaxLines: 1})
}

// OneLine cuts the text off with an ellipsis instead of wrapping it.
func (t *Text) OneLine() *Text {
	t.MaxLines = 1
	return t
}

// Whole makes the text one line that asks for all the width it needs.
func (t *Text) Whole() *Text {
	t.Rigid = true
	return t
}

// SetText changes the text.
func (t *Text) SetText(text string) { t.Set(text, t.Color) }

// Set changes the text and its colour.
func (t *Text) Set(text string, color fyne.ThemeColorName) {
	if t.Text != text || t.Color != color {
		t.Text, t.Color = text, color
		t.Refresh()
	}
}

func (t *Text) points() float32 { return theme.Size(cmp.Or(t.TextSize, theme.SizeNameText)) }

func (t *Text) measure(s string) fyne.Size { return fyne.MeasureText(s, t.points(), t.Style) }

// lineHeight is remembered, since a layout asks for it many times over.
func (t *Text) lineHeight() float32 {
	if size := t.points(); t.line.size != size || t.line.style != t.Style {
		t.line = lineMetrics{size: size, height: t.measure("M").Height, style: t.Style}
	}
	return t.line.height
}

// HeightFor returns the height of the text wrapped to a width.
func (t *Text) HeightFor(width float32) float32 {
	return float32(len(t.lines(width))) * t.lineHeight()
}

// MinSize is narrow, and as high as the text is at its present width.
func (t *Text) MinSize() fyne.Size {
	if t.Rigid {
		return t.measure(t.Text)
	}
	return fyne.NewSize(24, t.HeightFor(t.Size().Width))
}

func (t *Text) lines(width float32) []string {
	switch {
	case t.Text == "":
		return nil
	case t.Rigid || width <= 0:
		return []string{t.Text}
	}
	if w := t.wrapped; w.text == t.Text && w.width == width && w.size == t.points() && w.style == t.Style {
		return w.lines
	}
	var lines []string
	for paragraph := range strings.SplitSeq(t.Text, "\n") {
		for rest := []rune(paragraph); t.MaxLines == 0 || len(lines) < t.MaxLines; {
			n := t.fitting(rest, width)
			if n < len(rest) && len(lines)+1 == t.MaxLines {
				lines = append(lines, string(rest[:t.fitting(rest, width-t.measure("…").Width)])+"…")
				break
			}
			n = wordBreak(rest, n)
			lines = append(lines, string(rest[:n]))
			rest = rest[n:]
			if len(rest) == 0 {
				break
			}
		}
	}
	t.wrapped = wrapping{t.Text, width, t.points(), t.Style, lines}
	return lines
}

// fitting returns how many characters fit a width, and at least one.
func (t *Text) fitting(text []rune, width float32) int {
	text = text[:min(len(text), max(int(width/2), 1))]
	whole := t.measure(string(text)).Width
	if whole <= width {
		return len(text)
	}
	// Measuring is dear, so the search starts from the proportional guess.
	low := int(float32(len(text))*width/whole) - 8
	high := min(low+16, len(text))
	over := func(n int) bool { return t.measure(string(text[:n])).Width > width }
	if low < 0 || over(low) {
		low = 0
	}
	if high < 0 || !over(high) {
		high = len(text)
	}
	return max(1, low+sort.Search(high-low, func(i int) bool { return over(low + i + 1) }))
}

func wordBreak(text []rune, n int) int {
	for i := n; n < len(text) && i > 0; i-- {
		if text[i] == ' ' {
			return i + 1
		}
	}
	return n
}

// CreateRenderer implements fyne.Widget.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	r := &textRenderer{text: t}
	r.Layout(t.Size())
	return r
}

type textRenderer struct {
	text  *Text
	lines []fyne.CanvasObject
}

func (r *textRenderer) Layout(size fyne.Size) {
	t := r.text
	lines, height := t.lines(size.Width), t.lineHeight()
	top := max(0, (size.Height-height*float32(len(lines)))/2)
	for len(r.lines) < len(lines) {
		r.lines = append(r.lines, &canvas.Text{})
	}
	r.lines = r.lines[:len(lines)]
	for i, object := range r.lines {
		if line, ok := object.(*canvas.Text); ok {
			line.Text, line.TextSize, line.TextStyle, line.Alignment = lines[i], t.points(), t.Style, t.Align
			line.Color = theme.Color(cmp.Or(t.Color, theme.ColorNameForeground))
			line.Move(fyne.NewPos(0, top+float32(i)*height))
			line.Resize(fyne.NewSize(size.Width, height))
		}
	}
}

func (r *textRenderer) Refresh() {
	r.Layout(r.text.Size())
	canvas.Refresh(r.text)
}

func (r *textRenderer) MinSize() fyne.Size           { return r.text.MinSize() }
func (r *textRenderer) Objects() []fyne.CanvasObject { return r.lines }
func (r *textRenderer) Destroy()                     {}

// Sentence returns an error's text with a capital and a full stop.
func Sentence(err error) string {
	text := strings.TrimRight(err.Error(), ". ")
	if word, _, _ := strings.Cut(text, " "); text == "" || strings.ContainsAny(strings.TrimSuffix(word, ":"), ":/.@") {
		return text + "." // it starts with an ID or a file name
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}
