package streets

import (
	"bytes"
	"io"
	"log"
	"slices"
	"sync"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"

	"mcadmin/internal/planar"
)

// Fonts are the TrueType files in which names are written. Scripts that they lack are looked for among the system's fonts.
type Fonts struct{ Regular, Bold []byte }

// glyph is a letter's outline, in units of the font's size. Its origin is half way along its advance and half way up a capital.
type glyph struct {
	rings   [][]planar.XY
	advance float64
}

// typesetter turns text into outlines. It is safe for concurrent use.
type typesetter struct {
	fonts Fonts

	mu        sync.Mutex
	faces     map[bool]*font.Face // by whether they are bold
	system    *fontscan.FontMap
	segmenter shaping.Segmenter
	shaper    shaping.HarfbuzzShaper
	outlines  map[glyphKey][][]planar.XY
}

type glyphKey struct {
	face    *font.Face
	id      font.GID
	advance fixed.Int26_6
	offset  fixed.Point26_6
}

// preferring is the fonts of a typesetter, with one of them first.
type preferring struct {
	*typesetter
	face *font.Face
}

// ResolveFace implements shaping.Fontmap.
func (p preferring) ResolveFace(r rune) *font.Face {
	if _, has := p.face.NominalGlyph(r); has {
		return p.face
	}
	if p.system == nil {
		p.system = fontscan.NewFontMap(log.New(io.Discard, "", 0))
		_ = p.system.UseSystemFonts("") // without them the name is left out
		p.system.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
	}
	if face := p.system.ResolveFace(r); face != nil {
		return face
	}
	return p.face
}

// halfCapital is half the height of a capital letter, in units of the font's size.
const halfCapital = 0.34

// shapingSize is large, so that the shaper's rounding does not show.
const shapingSize = 256

// set returns a text's glyphs from left to right, or nil if no font has one of them.
func (t *typesetter) set(text string, bold bool) (glyphs []glyph) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.faces == nil {
		t.faces, t.outlines = map[bool]*font.Face{}, map[glyphKey][][]planar.XY{}
		t.faces[false], _ = font.ParseTTF(bytes.NewReader(t.fonts.Regular)) // with no font there are no names
		t.faces[true], _ = font.ParseTTF(bytes.NewReader(t.fonts.Bold))
	}
	face, letters := t.faces[bold], []rune(text)
	if face == nil {
		return nil
	}
	input := shaping.Input{Text: letters, RunEnd: len(letters), Direction: di.DirectionLTR, Face: face, Size: fixed.I(shapingSize)}
	runs := t.segmenter.Split(input, preferring{t, face})
	if len(runs) > 0 && runs[0].Direction == di.DirectionRTL {
		slices.Reverse(runs)
	}
	for _, run := range runs {
		for _, g := range t.shaper.Shape(run).Glyphs {
			if g.GlyphID == 0 {
				return nil
			}
			key := glyphKey{run.Face, g.GlyphID, g.XAdvance, fixed.Point26_6{X: g.XOffset, Y: g.YOffset}}
			glyphs = append(glyphs, glyph{t.outline(key), inSizes(g.XAdvance)})
		}
	}
	return glyphs
}

func inSizes(n fixed.Int26_6) float64 { return float64(n) / 64 / shapingSize }

func (t *typesetter) outline(key glyphKey) [][]planar.XY {
	const mostKept = 4000
	if rings, ok := t.outlines[key]; ok {
		return rings
	}
	shift := planar.XY{X: inSizes(key.offset.X) - inSizes(key.advance)/2, Y: halfCapital - inSizes(key.offset.Y)}
	outline, _ := key.face.GlyphData(key.id).(font.GlyphOutline)
	var rings [][]planar.XY
	for _, segment := range outline.Segments {
		var controls []planar.XY
		for _, p := range segment.ArgsSlice() {
			controls = append(controls, planar.XY{X: float64(p.X), Y: -float64(p.Y)}.Times(1/float64(key.face.Upem())).Plus(shift))
		}
		if segment.Op == opentype.SegmentOpMoveTo || rings == nil {
			rings = append(rings, controls)
		} else {
			rings[len(rings)-1] = appendCurve(rings[len(rings)-1], controls)
		}
	}
	if len(t.outlines) == mostKept {
		clear(t.outlines)
	}
	t.outlines[key] = rings
	return rings
}

// appendCurve continues a ring along a Bézier curve, in as many straight steps as that has control points.
func appendCurve(ring, controls []planar.XY) []planar.XY {
	start := ring[len(ring)-1]
	for step := range controls {
		points := append([]planar.XY{start}, controls...)
		for ; len(points) > 1; points = points[:len(points)-1] {
			for i := range points[1:] {
				points[i] = points[i].Towards(points[i+1], float64(step+1)/float64(len(controls)))
			}
		}
		ring = append(ring, points[0])
	}
	return ring
}
