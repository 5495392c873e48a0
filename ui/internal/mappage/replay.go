package mappage

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/areafile"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

func (p *Page) readFile(path string, use func([]areafile.Feature)) {
	jobs.Run(p.Jobs, func(context.Context) ([]areafile.Feature, error) { return areafile.Read(path) }, func(features []areafile.Feature, err error) {
		if !p.Screen.Failed("The file cannot be used", err) {
			use(features)
		}
	})
}

// take replays a dropped GPX track, and shows any other file as a backdrop.
func (p *Page) take(path string) {
	p.readFile(path, func(features []areafile.Feature) {
		if tracks := areafile.Tracks(features); tracks != nil && strings.EqualFold(filepath.Ext(path), ".gpx") {
			p.chooseTrack(tracks)
			return
		}
		p.endReplay()
		p.Maps.host.Backdrop = slices.Concat(p.Maps.host.Backdrop, features)
		p.view.Fit(areafile.Bounds(features)...)
		p.showList()
	})
}

func (p *Page) replayFile(path string) {
	p.readFile(path, func(features []areafile.Feature) {
		if tracks := areafile.Tracks(features); tracks != nil {
			p.chooseTrack(tracks)
		} else {
			p.Screen.Failed("The file cannot be replayed", areafile.NoTrack(features))
		}
	})
}

func (p *Page) chooseTrack(tracks []areafile.Feature) {
	start := func(track areafile.Feature) {
		p.endReplay()
		p.Maps.host.Backdrop = append(slices.Clone(p.Maps.host.Backdrop), track)
		p.view.Fit(areafile.Bounds([]areafile.Feature{track})...)
		p.replay(track)
	}
	if len(tracks) == 1 {
		start(tracks[0])
		return
	}
	var dialog *look.Dialog
	list := parts.NewLinks(func(f areafile.Feature) look.Line {
		return look.Line{Icon: look.MapIcon, Title: f.Name, Detail: geo.FormatLength(f.Lines[0].Length())}
	}, func(f areafile.Feature) {
		dialog.Close()
		start(f)
	})
	list.Set(tracks, nil)
	dialog = look.ShowDialog(p.Screen.Canvas(), "Which track?", fyne.NewSize(460, 420), list.List, "Cancel")
}

// endReplay takes the track off the map.
func (p *Page) endReplay() {
	if track := p.track; track != nil {
		p.track = nil
		p.Maps.host.Backdrop = slices.DeleteFunc(slices.Clone(p.Maps.host.Backdrop), func(f areafile.Feature) bool {
			return len(f.Lines) == 1 && &f.Lines[0] == &track.Lines[0]
		})
	}
}

func (p *Page) replay(track areafile.Feature) {
	p.track = &track
	p.point = nil
	p.list.Picked = -1
	p.draw()
	journey := questions.Journey{Line: track.Lines[0], Times: track.Times}
	jobs.Newest(p.Jobs, &p.probing, func(ctx context.Context) ([]questions.Passage, error) {
		return questions.Replay(ctx, p.Store.Workspace, journey)
	}, func(passages []questions.Passage, err error) {
		if !p.Screen.Failed("The areas cannot be read", err) {
			p.showPassages(track, passages)
		}
	})
}

func (p *Page) showPassages(track areafile.Feature, passages []questions.Passage) {
	summary := "Nothing switches along it."
	if len(passages) > 0 {
		summary = fmt.Sprintf("%s along it. Choose one to see where.", look.Count(len(passages), "event"))
	}
	title := look.Row(0, look.Heading(track.Name).OneLine(), p.backButton())
	top := look.Pad(10, look.Column(2, title, look.Help(geo.FormatLength(track.Lines[0].Length())+". "+summary)))
	details := look.Column(0)
	var panel *fyne.Container
	list := parts.NewRows(passageLine, func(passage questions.Passage, _ look.Pick) {
		p.point = &passage.Point
		p.draw()
		p.Screen.Release(details)
		details.Objects = parts.Objects{look.Pad(look.Gap, p.effectCard(passage.Effect, passage.Remarks()))}
		look.Reflow(panel)
	})
	list.Set(passages, nil)
	panel = look.Frame(top, list.List, details)
	p.Screen.Swap(p.side, panel)
}

func passageLine(passage questions.Passage) look.Line {
	line := look.Line{Icon: theme.LogoutIcon(), Title: passage.Does, Detail: parts.Dotted(passage.When(), passage.Users())}
	if passage.Entering {
		line.Icon = theme.LoginIcon()
	}
	switch {
	case passage.Applies == questions.No:
		line.Badge, line.Color = "no", theme.ColorNameError
	case passage.Applies == questions.Unknown, passage.Seam:
		line.Badge, line.Color = "maybe", theme.ColorNameWarning
	}
	return line
}
