package geofence

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/fence"
)

// importer previews what would be stored for each feature of a file, beside the feature itself.
type importer struct {
	e        *editor
	features []areafile.Feature
	chosen   int
	made     []areafile.Made
	turn     int // of the newest preview, since an older one may finish later

	dialog                      *look.Dialog
	preview                     *Map
	verdict                     *look.Text
	allParts, cover, circle     *look.Check
	asCorridor                  *look.Check
	width, radius               *look.Entry
	widthRow, radiusRow, choice *fyne.Container
	use                         *look.Button
}

func openImporter(e *editor, file string, features []areafile.Feature) *importer {
	options := e.options
	options.Host = nil // the backdrop would be mistaken for the file
	im := &importer{e: e, features: features, preview: NewMap(options), verdict: look.Body("")}
	check := func(label string) *look.Check { return look.NewCheck(label, func(bool) { im.update() }) }
	im.allParts = check("")
	im.cover = check("Leave nothing out")
	im.circle = check("Store as a circle")
	im.asCorridor = check("Corridor along the line")
	im.width, im.widthRow = im.lengthBox("Width", e.panel.typed.width)
	im.radius, im.radiusRow = im.lengthBox("Radius", e.panel.typed.radius)
	im.choice = look.Row(-1, im.allParts, im.circle, im.cover, im.asCorridor, im.widthRow, im.radiusRow)
	im.use = look.NewButton("Use this area", nil, func() {
		im.dialog.Close()
		if e.replace(areafile.Areas(im.made)...) == nil {
			e.fit()
		}
	}).Primary()
	asBackdrop := look.NewButton("Show the file as a backdrop", nil, func() {
		im.dialog.Close()
		e.m.addBackdrop(features)
	})
	list := look.NewList(true, func() int { return len(features) }, im.line)
	list.OnPick = func(i int, _ look.Pick) { im.choose(i) }
	credit := look.Help(im.preview.credit()).OneLine()
	credit.Align = fyne.TextAlignTrailing
	below := look.Inset(2, 0, 0, 0, look.Column(4, credit, im.choice, look.Height(func() float32 { return 62 }, im.verdict)))
	content := container.NewBorder(nil, nil, look.Width(260, list), nil, look.Inset(0, 0, 0, look.Gap, look.Frame(nil, im.preview, below)))
	im.dialog = look.ShowDialog(e.window.Canvas(), "Import from "+file, fyne.NewSize(1000, 620), content, "Cancel", asBackdrop, im.use)
	list.Cursor = max(slices.IndexFunc(features, areafile.Feature.IsArea), 0)
	im.choose(list.Cursor)
	return im
}

func (im *importer) lengthBox(name, text string) (*look.Entry, *fyne.Container) {
	entry := look.NewEntry(name, "")
	entry.Load(text)
	entry.OnChanged = func(string) { im.update() }
	return entry, look.Row(-1, look.Body(name+" (m)").Whole(), look.Width(90, entry))
}

func (im *importer) line(i int) look.Line {
	f := im.features[i]
	line := look.Line{Icon: look.MapIcon, Title: f.Name, Detail: f.Size(), Selected: i == im.chosen}
	if f.Problem != nil {
		line.Detail, line.Badge, line.Color = "", "unusable", theme.ColorNameError
	}
	return line
}

// parts returns the features that make one whole with the chosen one.
func (im *importer) parts() []areafile.Feature {
	f := im.features[im.chosen]
	return slices.DeleteFunc(slices.Clone(im.features), func(other areafile.Feature) bool { return other.Whole != f.Whole || other.Kind != f.Kind })
}

// choose offers the choices that a feature has, set to what is most likely wanted.
func (im *importer) choose(i int) {
	sameWhole := i != im.chosen && im.features[i].Whole == im.features[im.chosen].Whole
	im.chosen = i
	f, parts := im.features[i], len(im.parts())
	_, round := fence.AsCircle(f.Outline)
	round = round && parts == 1
	im.allParts.Text = fmt.Sprintf("Take all %d parts", parts)
	im.allParts.Load(parts > 1 && !sameWhole, false)
	im.allParts.Refresh()
	im.circle.Load(round, false)
	im.asCorridor.Load(f.Kind == areafile.Line, false)
	look.SetVisible(im.allParts, parts > 1)
	look.SetVisible(im.circle, round)
	look.SetVisible(im.asCorridor, len(f.Lines) == 1)
	look.SetVisible(im.radiusRow, f.Kind == areafile.Point && f.Radius == 0 && f.Problem == nil)
	im.update()
}

func (im *importer) options() (options areafile.Options, err error) {
	options = areafile.Options{Reading: im.e.options.Reading, Outline: true, LeaveNothingOut: im.cover.Checked}
	switch {
	case im.asCorridor.Checked:
		options.Corridor, err = parseMetres(im.width.Text, fence.LeastWidth, fence.MostWidth)
	case im.radiusRow.Visible():
		options.Radius, err = parseMetres(im.radius.Text, 1, areafile.MostRadius)
	default:
		options.Circle = im.circle.Checked
	}
	return options, err
}

func (im *importer) update() {
	features := im.features[im.chosen : im.chosen+1]
	if im.allParts.Checked {
		features = im.parts()
	}
	look.SetVisible(im.widthRow, im.asCorridor.Checked)
	look.SetVisible(im.cover, features[0].Kind != areafile.Point && features[0].Problem == nil && !im.asCorridor.Checked)
	im.use.Disable()
	im.verdict.Set("Working it out…", look.Muted)
	im.dialog.Reflow()
	im.turn++
	turn := im.turn
	options, err := im.options()
	if err != nil {
		im.show(features, nil, err)
		return
	}
	var made []areafile.Made
	im.e.options.Background(func(context.Context) (err error) {
		made, err = areafile.MakeAll(features, options)
		return err
	}, func(err error) {
		if turn == im.turn {
			im.show(features, made, err)
		}
	})
}

func (im *importer) show(features []areafile.Feature, made []areafile.Made, err error) {
	im.made = made
	areas := areafile.Areas(made)
	im.preview.layers = nil
	var paths []path
	for _, area := range areas {
		paths = append(paths, im.preview.pathOf(area.Shape))
		im.preview.layers = append(im.preview.layers, drawn{path: paths[len(paths)-1], style: Chosen})
	}
	for _, line := range newBackdrop(features).paths() {
		paths = append(paths, line)
		im.preview.layers = append(im.preview.layers, drawn{path: line, style: openLine})
	}
	im.preview.fitPaths(paths)
	im.use.SetText("Use this area")
	switch {
	case err != nil:
		im.verdict.Set(look.Sentence(err), theme.ColorNameError)
	case len(made) > 1:
		im.verdict.Set(partsVerdict(made), "")
	case len(areas) > 1:
		im.verdict.Set(strings.Join(made[0].Notes, " "), "")
	default:
		im.verdict.Set(areas[0].Describe(im.e.options.Reading)+". "+strings.Join(made[0].Notes, " "), "")
	}
	if len(areas) > 1 {
		im.use.SetText(fmt.Sprintf("Use these %d areas", len(areas)))
	}
	look.SetEnabled(im.use, err == nil)
	im.dialog.Reflow()
}

// partsVerdict tells of the first part that differs from the file, since there is no room for all.
func partsVerdict(made []areafile.Made) string {
	changed := slices.DeleteFunc(slices.Clone(made), func(m areafile.Made) bool { return m.Notes == nil })
	if len(changed) == 0 {
		return fmt.Sprintf("Each of the %d parts becomes an area, just as the file has it.", len(made))
	}
	return fmt.Sprintf("Parts that differ from the file: %d of %d; choose one to see how. %s: %s",
		len(changed), len(made), changed[0].Name, strings.Join(changed[0].Notes, " "))
}
