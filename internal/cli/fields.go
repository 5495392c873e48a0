package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mcadmin/model"
)

// fieldInfo is a row of a table, as `fields --json` prints it.
type fieldInfo struct {
	Path      string          `json:"path"`
	Type      model.Type      `json:"type"`
	Label     string          `json:"label"`
	Help      string          `json:"help"`
	Section   string          `json:"section"`
	Namespace model.Namespace `json:"namespace"`
	Required  bool            `json:"required"`
	List      bool            `json:"list"`
	Default   string          `json:"default,omitempty"`
	Min       *int64          `json:"min,omitempty"`
	Max       *int64          `json:"max,omitempty"`
	Choices   []string        `json:"choices,omitempty"`
	UsedBy    []string        `json:"usedBy"`
	Clause    string          `json:"clause"`
	Since     model.Release   `json:"since,omitempty"`
	Extension bool            `json:"extension"`

	field model.Field
}

func describeFields(kind model.Kind) (all []fieldInfo) {
	for _, f := range model.TableOf(kind).Fields() {
		r := f.Row()
		info := fieldInfo{Path: f.String(), Type: r.Type, Label: r.Label, Help: r.Help, Section: r.Section.Title, Namespace: r.NS, Required: r.Min > 0, List: r.IsList(),
			Default: r.Default, Clause: r.Clause, Since: r.Since, Extension: r.IsExtension(), field: f}
		if r.IsBool() && r.Default == "" {
			info.Default = "false"
		}
		if r.Range != nil {
			info.Min = &r.Range.Min
			if r.Range.Max < math.MaxInt64 {
				info.Max = &r.Range.Max
			}
		}
		for _, choice := range r.Choices {
			info.Choices = append(info.Choices, choice.Value)
		}
		for i, user := range []model.Users{model.Device, model.Server} {
			if r.UsedBy&user != 0 {
				info.UsedBy = append(info.UsedBy, []string{"device", "server"}[i])
			}
		}
		all = append(all, info)
	}
	return all
}

func (f fieldInfo) values() string {
	parts := []string{string(f.Type)}
	switch {
	case f.Max != nil:
		parts[0] = fmt.Sprintf("%d to %d", *f.Min, *f.Max)
	case f.Min != nil:
		parts[0] = fmt.Sprintf("%d or more", *f.Min)
	case f.Choices != nil:
		parts[0] = strings.Join(f.Choices, ", ")
	case f.field.Row().HoldsAreas():
		parts[0] = "areas"
	case f.List && f.Type == model.Container:
		parts[0] = "list"
	}
	for note, applies := range map[string]bool{"default " + f.Default: f.Default != "" && f.Default != "false", "extension": f.Extension, fmt.Sprint("Release ", f.Since): f.Since != 0} {
		if applies {
			parts = append(parts, note)
		}
	}
	slices.Sort(parts[1:])
	return strings.Join(parts, "; ")
}

// isShown leaves out what forms do not show by itself: wrappers, technical attributes, and the numbers inside an area.
func (f fieldInfo) isShown() bool {
	for above := f.field.Parent(); !above.IsZero(); above = above.Parent() {
		if above.Row().HoldsAreas() || above.Row().Technical {
			return false
		}
	}
	row := f.field.Row()
	return !row.Technical && (row.Type != model.Container || row.IsList() || row.HoldsAreas())
}

func (a *app) printFieldReference(kind model.Kind) {
	a.say("# Fields: %s\n\nGenerated from the element tables by `make docs`. A path may be shortened from the left while it stays unique.", strings.ToLower(kind.Info().Label))
	a.say("`mcadmin fields %s` also lists containers, technical attributes and the numbers inside areas.", kind)
	all := describeFields(kind)
	for _, section := range model.TableOf(kind).Sections {
		a.say("\n## %s\n\n| Field | Path | Values | Used by | Meaning |\n|---|---|---|---|---|", section.Title)
		for _, f := range all {
			if f.Section == section.Title && f.isShown() {
				a.say("| %s | `%s` | %s | %s | %s |", f.field.Label(), strings.ReplaceAll(f.Path, "anyExt/", ""), f.values(), strings.Join(f.UsedBy, ", "), f.Help)
			}
		}
	}
}
