package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/areafile"
	"mcadmin/internal/files"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model"
	"mcadmin/model/geo"
)

func (a *app) area() *cobra.Command {
	return parent("area", "Exchange geofences with map programs, and ask what applies at a point", a.areaExport(), a.areaImport(), a.areaCopy(), a.areaAt())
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
		var features []areafile.Feature
		for _, area := range doc.Areas(doc.Table().Root()) {
			_, _, does := questions.Purpose(doc, area.Field)
			features = append(features, areafile.Feature{Name: does, Area: area})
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

func (a *app) addArea(document, path string, area model.Area) error {
	ref, doc, err := a.document(document)
	if err != nil {
		return err
	}
	holder, err := doc.Field(path)
	if err == nil && (!holder.Row().HoldsAreas() || holder.IsItem()) {
		err = usagef("%s is no list of areas: name EnterSpecificArea, ExitSpecificArea or one of a group's areas", holder.Label())
	}
	if err == nil {
		_, err = a.w.Edit(a.ctx, ref, editing.AddArea(holder, area))
	}
	return err
}

func (a *app) areaImport() *cobra.Command {
	var which string
	c := a.command(spec{use: "import DOC FIELD FILE", short: "Add an area from GeoJSON, KML, KMZ or GPX", access: reads, examples: "area import " + exampleUser + " " + exampleHolder + " port.kml"}, func(args []string) error {
		reading, err := a.reading()
		if err != nil {
			return err
		}
		features, err := areafile.Read(args[2], reading)
		if err != nil {
			return err
		}
		f, err := chooseFeature(features, which)
		if err == nil && f.Problem != nil {
			err = fmt.Errorf("%s: %w", f.Name, f.Problem)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", args[2], err)
		}
		if err := a.addArea(args[0], args[1], f.Area); err != nil {
			return err
		}
		a.say("%s", f.Area.Describe(reading))
		if f.Simplified() {
			a.say("Simplified from %d corners; the greatest deviation is %s.", len(f.Boundary), geo.FormatLength(f.Deviation))
		}
		return nil
	})
	c.Flags().StringVar(&which, "feature", "", "the `NAME` or number of the area, where the file has several")
	return c
}

func chooseFeature(features []areafile.Feature, which string) (areafile.Feature, error) {
	named := slices.DeleteFunc(slices.Clone(features), func(f areafile.Feature) bool { return which != "" && !strings.EqualFold(f.Name, which) })
	if len(named) == 1 {
		return named[0], nil
	}
	if n, err := strconv.Atoi(which); err == nil && n >= 1 && n <= len(features) {
		return features[n-1], nil
	}
	list := ""
	for i, f := range features[:min(len(features), 50)] {
		list += fmt.Sprintf("\n  %d  %s", i+1, f.Name)
	}
	return areafile.Feature{}, fmt.Errorf("choose one of its %d areas with --feature:%s", len(features), list)
}

func (a *app) areaCopy() *cobra.Command {
	return a.command(spec{use: "copy DOC FIELD TO-DOC TO-FIELD", short: "Copy the areas at a field to another alias, group or user", access: reads,
		examples: "area copy " + exampleUser + " 'FunctionalAliasList/entry[sip:port@roles.example.org]' profile:sip:engine-5@example.org " + exampleHolder}, func(args []string) error {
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
		for i := 0; err == nil && i < len(areas); i++ {
			err = a.addArea(args[2], args[3], areas[i])
		}
		return err
	})
}

func (a *app) areaAt() *cobra.Command {
	var probe questions.Probe
	var speed, heading int
	c := a.command(spec{use: "at LAT,LON", short: "List the aliases and groups whose areas hold a point, and what entering or leaving does", access: reads, lists: true,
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
