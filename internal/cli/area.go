package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/areafile"
	"mcadmin/internal/fence"
	"mcadmin/internal/files"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model"
	"mcadmin/model/geo"
)

func (a *app) area() *cobra.Command {
	return parent("area", "Exchange geofences with map programs, and ask what applies at a point or along a track",
		a.areaExport(), a.areaImport(), a.areaCopy(), a.areaAt(), a.areaReplay())
}

func (a *app) reading() (geo.Reading, error) {
	settings, err := a.w.Settings(a.ctx)
	return settings.Reading(), err
}

func (a *app) areaExport() *cobra.Command {
	return a.command(spec{use: "export DOC [FILE]", short: "Write a document's areas as GeoJSON, or as KML to a .kml file", access: reads,
		examples: "area export " + exampleUser + " > areas.geojson\narea export " + exampleUser + " areas.kml"}, func(args []string) error {
		_, doc, err := a.document(args[0])
		reading, readingErr := a.reading()
		if err = cmp.Or(err, readingErr); err != nil {
			return err
		}
		var features []areafile.Named
		for _, area := range doc.Areas(doc.Table().Root()) {
			_, _, does := questions.Purpose(doc, area.Field)
			features = append(features, areafile.Named{Name: does, Area: area})
			if area.Damaged {
				a.note("%s is left out: its numbers are no shape.", area.Field.Label())
			}
		}
		if len(args) == 1 {
			return areafile.Write(a.out, "", features, reading)
		}
		return files.Write(args[1], func(file io.Writer) error { return areafile.Write(file, args[1], features, reading) })
	})
}

const exampleHolder = "'FunctionalAliasList/entry[sip:port@roles.example.org]/LocationCriteriaForActivation/EnterSpecificArea'"

// addAreas adds areas as one step to undo.
func (a *app) addAreas(document, path string, areas []model.Area) error {
	ref, doc, err := a.document(document)
	if err != nil {
		return err
	}
	holder, err := doc.Field(path)
	if err != nil {
		return err
	}
	if !holder.Row().HoldsAreas() || holder.IsItem() {
		return usagef("%s is no list of areas: name EnterSpecificArea, ExitSpecificArea or one of a group's areas", holder.Label())
	}
	batch := model.Batch{What: model.AddArea{Holder: holder}.String()}
	if len(areas) > 1 {
		batch.What = fmt.Sprintf("Add %d areas to %s", len(areas), holder.Label())
	}
	for _, area := range areas {
		batch.Edits = append(batch.Edits, editing.AddArea(holder, area))
	}
	_, err = a.w.Edit(a.ctx, ref, batch)
	return err
}

// areaFlags are the flags of every command that makes areas from a file.
type areaFlags struct {
	areafile.Options
	command *cobra.Command
}

func (f *areaFlags) addTo(c *cobra.Command) {
	f.command = c
	flags := c.Flags()
	flags.StringVar(&f.Feature, "feature", "", "the `NAME` of the feature, its place in the list as #2, or ATTRIBUTE=VALUE")
	flags.BoolVar(&f.AllParts, "all-parts", false, "take every part, such as the islands of a district")
	flags.BoolVar(&f.Outline, "outline", false, "fill holes in, or close an open line")
	flags.Float64Var(&f.Corridor, "corridor", 0, "make a corridor along a line, `METRES` wide in all")
	flags.Float64Var(&f.Radius, "radius", 0, "make a circle of `METRES` round a point")
	flags.BoolVar(&f.Circle, "circle", false, "store a round boundary as a circle")
	flags.BoolVar(&f.LeaveNothingOut, "leave-nothing-out", false, "simplify only outwards, so that all of the boundary is inside")
	c.MarkFlagsMutuallyExclusive("corridor", "radius", "circle")
}

// makeAreas reads a file as the flags say.
func (a *app) makeAreas(file string, flags *areaFlags) (made []areafile.Made, err error) {
	given := flags.command.Flags().Changed
	if given("corridor") && !(flags.Corridor >= fence.LeastWidth && flags.Corridor <= fence.MostWidth) {
		return nil, usagef("--corridor takes a width from %d to %d metres", fence.LeastWidth, fence.MostWidth)
	}
	if given("radius") && !(flags.Radius >= 1 && flags.Radius <= areafile.MostRadius) {
		return nil, usagef("--radius takes 1 to %d metres", areafile.MostRadius)
	}
	if flags.Reading, err = a.reading(); err != nil {
		return nil, err
	}
	return areafile.Import(file, flags.Options)
}

// sayMade tells what each feature has become, and how that differs from the file.
func (a *app) sayMade(made []areafile.Made, flags *areaFlags) {
	for _, m := range made {
		for _, area := range m.Areas {
			a.say("%s: %s", m.Name, area.Describe(flags.Reading))
		}
		if m.Areas == nil {
			a.say("%s:", m.Name)
		}
		for _, note := range m.Notes {
			a.say("%s", note)
		}
		if m.Round && !flags.Circle {
			a.say("It is a circle drawn with corners: --circle stores it as an arc, which fits it better.")
		}
	}
}

func (a *app) areaImport() *cobra.Command {
	var flags areaFlags
	c := a.command(spec{
		use: "import DOC FIELD FILE", short: "Add areas from " + areafile.Formats, access: reads,
		examples: "area import " + exampleUser + " " + exampleHolder + " port.kml\n" +
			"area import " + exampleGroup + " permitted-geographic-area railway.gpx --corridor 200",
	}, func(args []string) error {
		made, err := a.makeAreas(args[2], &flags)
		if err != nil {
			return err
		}
		if err := a.addAreas(args[0], args[1], areafile.Areas(made)); err != nil {
			return err
		}
		a.sayMade(made, &flags)
		return nil
	})
	flags.addTo(c)
	return c
}

func (a *app) areaCopy() *cobra.Command {
	return a.command(spec{use: "copy DOC FIELD TO-DOC TO-FIELD", short: "Copy the areas at a field to another alias, group or user", access: reads,
		examples: "area copy " + exampleUser + " 'FunctionalAliasList/entry[sip:port@roles.example.org]' " +
			"profile:sip:engine-5@example.org " + exampleHolder}, func(args []string) error {
		_, doc, err := a.document(args[0])
		if err != nil {
			return err
		}
		from, err := doc.Field(args[1])
		if err != nil {
			return err
		}
		areas := doc.Areas(from)
		if len(areas) == 0 {
			return fmt.Errorf("there is no area at %s", from.Label())
		}
		return a.addAreas(args[2], args[3], areas)
	})
}

func (a *app) areaAt() *cobra.Command {
	var probe questions.Probe
	var speed, heading int
	c := a.command(spec{use: "at LAT,LON", access: reads, lists: true,
		short:    "List the aliases and groups whose areas hold a point, and what entering or leaving does",
		examples: "area at 50.8,-1.11\narea at -33.03,-71.62 --speed 20 --heading 90 --alias sip:port@roles.example.org"}, func(args []string) (err error) {
		if probe.Point, err = geo.ParsePoint(args[0]); err != nil {
			return usageError{err}
		}
		if speed >= 0 {
			probe.Speed = &speed
		}
		if heading >= 0 {
			probe.Heading = &heading
		}
		effects, err := questions.AreaEffectsAt(a.ctx, a.w, probe)
		if err == nil && len(effects) == 0 {
			a.note("No area holds %s.", probe.Point)
		}
		return errors.Join(err, table(a, effects, func(e questions.Effect) []string { return []string{e.Subject, e.Does, e.Condition(), e.Users()} }))
	})
	c.Flags().IntVar(&speed, "speed", -1, "the radio's speed in `KMH`")
	c.Flags().IntVar(&heading, "heading", -1, "its heading in `DEGREES` from north")
	c.Flags().StringSliceVar(&probe.Aliases, "alias", nil, "the `IDS` of its active functional aliases; '' for none")
	return c
}

func (a *app) areaReplay() *cobra.Command {
	var which string
	var aliases []string
	c := a.command(spec{
		use: "replay FILE [DOC...]", short: "List what would switch on and off along a GPX track or another line", access: reads, lists: true,
		examples: "area replay patrol.gpx\narea replay patrol.gpx " + exampleUser,
	}, func(args []string) error {
		only, err := a.refs(args[1:])
		if err != nil {
			return err
		}
		track, err := areafile.ReadTrack(args[0], which)
		if err != nil {
			return err
		}
		journey := questions.Journey{Line: track.Lines[0], Times: track.Times, Aliases: aliases, Only: only}
		events, err := questions.Replay(a.ctx, a.w, journey)
		if err != nil {
			return err
		}
		if len(events) == 0 {
			a.note("Nothing switches along %s.", track.Name)
		}
		return table(a, events, func(e questions.Passage) []string { return []string{e.When(), e.Does, e.Remarks(), e.Users()} })
	})
	c.Flags().StringVar(&which, "feature", "", "the `NAME` of the track, or its place in the list as #2")
	c.Flags().StringSliceVar(&aliases, "alias", nil, "the `IDS` of the radio's active functional aliases; '' for none")
	return c
}

// shieldSouthernPoint keeps a latitude with a minus sign from being taken for a flag.
func shieldSouthernPoint(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if len(arg) > 1 && arg[0] == '-' && arg[1] >= '0' && arg[1] <= '9' && strings.ContainsAny(arg, ", ;") && slices.Contains(args[:i], "at") {
			args[i] = " " + arg
		}
	}
	return args
}
