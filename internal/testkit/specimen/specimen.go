// Package specimen makes documents that exercise every row of the tables, for tests.
package specimen

import (
	"slices"
	"strconv"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Kinds are the kinds of document that have tables.
var Kinds = kinds.WithTables()

// Releases returns the releases in which a kind is written differently, or else only the newest.
func Releases(kind model.Kind) []model.Release {
	if slices.ContainsFunc(model.TableOf(kind).Fields(), func(f model.Field) bool { return f.Row().Form != 0 }) {
		return []model.Release{model.Release18, model.Release19}
	}
	return []model.Release{model.Release19}
}

// Square is a polygon of about a kilometre.
var Square, _ = geo.Polygon([]geo.Point{{Lat: 50.01, Lon: 8}, {Lat: 50.01, Lon: 8.01}, {Lat: 50, Lon: 8.01}, {Lat: 50, Lon: 8}})

// Sector is an arc that passes north.
var Sector = geo.Shape{Arc: geo.Reading{}.Encode(geo.Sector{Centre: geo.Point{Lat: 50, Lon: 8}, Radius: 500, Start: 340, Sweep: 90})}

// New returns a new document. A group serves every service.
func New(t testing.TB, kind model.Kind, release model.Release) *model.Document {
	t.Helper()
	ref := model.Ref{Kind: kind, ID: "sip:specimen@example.org", Index: 1}
	switch kinds.Of(kind).Scope {
	case schema.Global:
		ref.ID = "example.org"
	case schema.Device:
		ref.Device = "specimens"
	}
	d, err := model.New(ref, release)
	if err == nil && kind == model.KindGroup {
		err = d.Apply(model.Serve{Enabler: model.EnablerMCVideo, On: true}, model.Serve{Enabler: model.EnablerShortData, On: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Value returns a value that fits a row, as a document writes it. Different numbers mostly give different values.
func Value(row *model.Row, n int) string {
	digits := strconv.Itoa(n)
	switch row.Type {
	case model.Bool, model.Permission, model.Flag:
		return strconv.FormatBool((n%2 == 1) == (row.Default != "true"))
	case model.Int:
		if row.Suggestions != nil {
			return row.Suggestions[n%len(row.Suggestions)]
		}
		return strconv.FormatInt(row.Range.Min+int64(n)%min(row.Range.Max-row.Range.Min, 100), 10)
	case model.Duration:
		return "PT" + strconv.Itoa(90+n) + "S"
	case model.URI:
		if row.Name == "domain" {
			return "d" + digits + ".example.org"
		}
		return "sip:unit-" + digits + "@example.org"
	case model.Hex:
		return "0000000000"[:2*max(row.Octets, 1)-2] + "0" + strconv.Itoa(1+n%8)
	case model.Enum:
		return row.Choices[n%len(row.Choices)].Value
	case model.Language:
		return []string{"ko", "de-AT"}[n%2]
	case model.DateTime:
		return "20" + strconv.Itoa(30+n%60) + "-06-01T08:00:00Z"
	case model.XMLName:
		return "rule-" + digits
	case model.Token:
		return "1" + digits
	}
	return "Löschzug <" + digits + "> & 순찰"
}

// Reach chooses an item in every list on the way to a field, and adds one where there is none.
// It returns false for a field that the document's release does not write.
func Reach(t testing.TB, d *model.Document, f model.Field) (model.Field, bool) {
	t.Helper()
	if f.Parent().IsZero() {
		return f, true
	}
	parent, ok := Reach(t, d, f.Parent())
	row := f.Row()
	if !ok || row.Form != 0 && row.Form != d.Release() && row.Also == nil && row.Name != "AccessInformationForPartnerMCPTTSystem" {
		return f, false
	}
	f = parent.Child(row)
	if !row.IsList() {
		return f, true
	}
	if len(d.Items(f)) == 0 || row.Key != "" && d.Keys(f)[0] == "" {
		add := model.Add{List: f}
		if row.Key != "" {
			add.ID = Value(f.KeyField().Row(), 1)
		}
		if err := d.Apply(add); err != nil {
			t.Fatalf("%s: %v", f, err)
		}
	}
	return d.Items(f)[0].Field, true
}

func isKey(f model.Field) bool {
	item := f
	for !item.IsItem() && !item.Parent().IsZero() {
		item = item.Parent()
	}
	return item.KeyField().Row() == f.Row()
}

// InArea reports whether a field lies in an area, which is edited as a whole.
func InArea(f model.Field) bool {
	for above := f.Parent(); !above.IsZero(); above = above.Parent() {
		if above.Row().HoldsAreas() {
			return true
		}
	}
	return false
}

// Full returns a document with a value in every row that can stand beside the others.
func Full(t testing.TB, kind model.Kind, release model.Release) *model.Document {
	t.Helper()
	d := New(t, kind, release)
	// Of some rows only one may stand: the ways in which a rule says whom it applies to, the proofs of a device, the forms of an address.
	rivals := []string{
		"other-identity", "is-list-member", "resource-priority-priority", "enabler", "mcptt-speech", "mcvideo-media",
		"x509", "IPv6Address", "FQDN",
	}
	for _, row := range d.Table().Fields() {
		r := row.Row()
		if InArea(row) || r.Identity || slices.Contains(rivals, r.Name) || r.IsContainer() && !r.HoldsAreas() {
			continue
		}
		var edits []model.Edit
		if r.HoldsAreas() {
			parent, _ := Reach(t, d, row.Parent())
			for _, shape := range []geo.Shape{Square, Sector} {
				area := model.Area{Shape: shape, Speed: &model.Limits{Max: 30}, Heading: &model.Limits{Min: 350, Max: 10}}
				edits = append(edits, model.AddArea{Holder: parent.Child(r), Area: area})
			}
		} else if f, ok := Reach(t, d, row); ok && !f.IsItem() && !isKey(f) {
			edits = append(edits, model.Set{Field: f, Value: Value(r, 1)})
		}
		if err := d.Apply(edits...); err != nil {
			t.Fatalf("%s: %v", row, err)
		}
	}
	if kind == model.KindGroup {
		rule := d.Items(d.Table().MustField("ruleset/rule"))[0].Field
		if err := d.Apply(model.Unset{Field: rule.At("conditions/is-list-member")}); err != nil {
			t.Fatal(err)
		}
	}
	return d
}
