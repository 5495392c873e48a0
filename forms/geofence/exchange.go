package geofence

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/files"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// AsText returns an area as GeoJSON, for the clipboard.
func AsText(area model.Area, reading geo.Reading) string {
	var text bytes.Buffer
	_ = areafile.Write(&text, "", []areafile.Feature{{Name: "Area", Area: area}}, reading) // into memory
	return text.String()
}

// FromText reads the area that [AsText] or a map program has put on the clipboard.
func FromText(text string, reading geo.Reading) (model.Area, error) {
	features, err := areafile.Parse([]byte(text), reading)
	switch {
	case err != nil:
		return model.Area{}, errors.New("there is no area on the clipboard: use Copy on one first")
	case len(features) > 1 || features[0].Simplified():
		return model.Area{}, errors.New("the clipboard holds several areas or too many corners: save it as a file, and import that")
	}
	return features[0].Area, features[0].Problem
}

func (e *editor) exportFile() {
	if e.Area == nil {
		e.complain(errors.New("draw an area first"))
		return
	}
	features := []areafile.Feature{{Name: e.Title, Area: *e.Area}}
	e.options.Choose("Export the area as .geojson or .kml", "area.geojson", func(path string) {
		e.options.Background(func(context.Context) error {
			return files.Write(path, func(file io.Writer) error { return areafile.Write(file, path, features, e.options.Reading) })
		}, func(err error) {
			e.hint.Set("Exported to "+path, theme.ColorNameSuccess)
			if err != nil {
				e.complain(err)
			}
		})
	})
}

func (e *editor) importFile() {
	e.options.Choose("Import an area from GeoJSON, KML, KMZ or GPX", "", func(path string) {
		var features []areafile.Feature
		e.options.Background(func(context.Context) (err error) {
			features, err = areafile.Read(path, e.options.Reading)
			return err
		}, func(err error) {
			if err != nil {
				look.ShowDialog(e.window.Canvas(), "The file cannot be used", fyne.NewSize(520, 0), look.Body(look.Sentence(err)), "Close")
			} else {
				e.chooseFeature(filepath.Base(path), features)
			}
		})
	})
}

// chooseFeature previews a file's areas, each with its own boundary beside what would be stored.
func (e *editor) chooseFeature(file string, features []areafile.Feature) {
	preview, verdict, chosen := NewMap(e.options), look.Body(""), 0
	var dialog *look.Dialog
	use := look.NewButton("Use this area", nil, func() {
		dialog.Close()
		area := features[chosen].Area
		if e.Area != nil {
			area.Speed, area.Heading = cmp.Or(area.Speed, e.Area.Speed), cmp.Or(area.Heading, e.Area.Heading)
		}
		if e.commit(area, "") == nil {
			e.use(adjust)
			e.fit()
		}
	}).Primary()
	show := func(i int) {
		f := features[i]
		chosen = i
		switch {
		case f.Problem != nil:
			verdict.Set(look.Sentence(f.Problem), theme.ColorNameError)
		case f.Simplified():
			verdict.Set(fmt.Sprintf("Simplified from %s to %d. The boundary, in orange, strays from it by at most %s.", look.Count(len(f.Boundary), "corner"), len(f.Area.Shape.Corners), geo.FormatLength(f.Deviation)), theme.ColorNameWarning)
		default:
			verdict.Set(f.Area.Describe(e.options.Reading), "")
		}
		look.SetEnabled(use, f.Problem == nil)
		preview.SetLayers([]Layer{{Shape: f.Area.Shape, Style: Chosen}})
		if len(f.Boundary) > 0 && (f.Simplified() || f.Problem != nil) {
			preview.layers = append(preview.layers, drawn{path: newPath(append(slices.Clone(f.Boundary), f.Boundary[0]), false), style: openLine})
		}
		preview.Fit(f.Area.Shape)
		dialog.Reflow()
	}
	list := look.NewList(true, func() int { return len(features) }, func(i int) look.Line {
		line := look.Line{Icon: look.MapIcon, Title: features[i].Name, Detail: look.Count(len(features[i].Boundary), "corner"), Selected: i == chosen}
		if features[i].Problem != nil {
			line.Badge, line.Color = "unusable", theme.ColorNameError
		}
		return line
	})
	list.OnPick = func(i int, _ look.Pick) { show(i) }
	content := container.NewBorder(nil, nil, look.Width(240, list), nil, look.Frame(nil, preview, look.Inset(look.Gap, 0, 0, 0, verdict)))
	dialog = look.ShowDialog(e.window.Canvas(), "Areas in "+file, fyne.NewSize(900, 560), content, "Cancel", use)
	show(0)
}
