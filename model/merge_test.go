package model_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func merged(t *testing.T, base, mine, theirs *model.Document, clashes int) *model.Document {
	t.Helper()
	result, got := model.Merge(base, mine, theirs, nil)
	if len(got) != clashes {
		t.Fatalf("want %d clashes, got %+v", clashes, got)
	}
	return parse(t, string(result.Bytes()))
}

func changed(t *testing.T, d *model.Document, edits ...model.Edit) *model.Document {
	d = d.Clone()
	apply(t, d, edits...)
	return d
}

func TestMembersMergeByKey(t *testing.T) {
	empty := specimen.New(t, model.KindGroup, 18)
	list := field(t, empty, "list").List()
	add := func(ids ...string) model.Edit { return model.AddAll{List: list, IDs: ids} }
	remove := func(ids ...string) model.Edit { return model.Remove{List: list, IDs: ids} }
	base := changed(t, empty, add("sip:a@x", "sip:b@x"))
	for want, versions := range map[string][3]*model.Document{
		"sip:t@x sip:m@x":                 {empty, changed(t, empty, add("sip:m@x")), changed(t, empty, add("sip:t@x"))},
		"sip:b@x sip:m@x sip:t@x":         {base, changed(t, base, add("sip:m@x")), changed(t, base, add("sip:t@x"), remove("sip:a@x"))},
		"sip:t@x":                         {base, changed(t, base, remove("sip:a@x", "sip:b@x")), changed(t, base, add("sip:t@x"))},
		"sip:m@x":                         {base, changed(t, base, add("sip:m@x")), changed(t, base, remove("sip:a@x", "sip:b@x"))},
		"sip:b@x sip:a@x sip:t@x":         {base, changed(t, base, model.Move{Item: list.Item("sip:b@x"), By: -1}), changed(t, base, add("sip:t@x"))},
		"sip:a@x sip:b@x sip:c@x sip:t@x": {base, changed(t, base, add("sip:c@x")), changed(t, base, add("sip:c@x", "sip:t@x"))},
	} {
		if got := strings.Join(merged(t, versions[0], versions[1], versions[2], 0).Keys(list), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	merged(t, base, changed(t, base, remove("sip:a@x")), edited(t, base, "entry[sip:a@x]/user-priority=3"), 1)
}

func TestSpellingAndLayoutAreNoChange(t *testing.T) {
	base := edited(t, specimen.New(t, model.KindGroup, 18), "on-network-hang-timer=60", "list-service/protect-media=true")
	text := strings.NewReplacer("PT60S", "PT1M", ">true<", "> 1 <", "mcpttgi:", "g:", "xmlns:mcpttgi", "xmlns:g", "\n", "", "  ", "").Replace(string(base.Bytes()))
	theirs := parse(t, text)
	if !model.Equal(base, theirs) || model.Diff(base, theirs) != nil {
		t.Fatal(model.Diff(base, theirs))
	}
	result := merged(t, base, edited(t, base, "on-network-hang-timer=5", "owner=North"), theirs, 0)
	want(t, result, "on-network-hang-timer", "PT5S")
	want(t, result, "owner", "North")
}

func TestUnknownContentAndCommentsMerge(t *testing.T) {
	const start = `<config xmlns="urn:example:vendor"><list><entry uri="a"><n>1</n></entry>`
	base := parse(t, start+`</list><x>1</x><y>1</y></config>`)
	mine := parse(t, start+`<entry uri="m"/></list><!--why--><x>2</x><y>1</y></config>`)
	theirs := parse(t, start+`<entry uri="t"/></list><x>1</x><y z="1">3</y></config>`)
	got := string(merged(t, base, mine, theirs, 0).Bytes())
	for _, part := range []string{`uri="m"`, `uri="t"`, "<!--why-->", "<x>2</x>", `<y z="1">3</y>`} {
		if !strings.Contains(got, part) {
			t.Errorf("no %s in %s", part, got)
		}
	}
}

func TestAnAreaMergesAsAWhole(t *testing.T) {
	base, area := withSquare(t)
	moved := func(corner int) *model.Document {
		a := area
		a.Shape.Corners = slices.Clone(a.Shape.Corners)
		a.Shape.Corners[corner].Lon += 9
		return changed(t, base, model.SetArea{Area: a})
	}
	merged(t, base, moved(0), moved(2), 1)
	second := changed(t, base, model.AddArea{Holder: area.Holder(), Area: model.Area{Shape: specimen.Sector}})
	if got := merged(t, base, second, moved(2), 0).Areas(area.Holder()); len(got) != 2 || got[0].Shape.Equal(area.Shape) {
		t.Errorf("got %v", got)
	}
}

func TestDecisions(t *testing.T) {
	base := specimen.New(t, model.KindProfile, 18)
	mine, theirs := edited(t, base, "Priority=1", "Name=Mine"), edited(t, base, "Priority=2", "ProfileName=Theirs")
	_, clashes := model.Merge(base, mine, theirs, nil)
	if c := clashes[0]; len(clashes) != 1 || c.Label != "User priority" || c.Base != "0" || c.Mine != "1" || c.Theirs != "2" {
		t.Fatalf("%+v", clashes)
	}
	for value, decision := range map[string]model.Decision{"1": {Side: model.Mine}, "2": {Side: model.Theirs}, "3": {Side: model.Other, Value: "3"}} {
		result, _ := model.Merge(base, mine, theirs, map[string]model.Decision{clashes[0].Key: decision})
		want(t, result, "Priority", value)
		want(t, result, "Name", "Mine")
		want(t, result, "ProfileName", "Theirs")
	}
	_, clashes = model.Merge(base, mine, theirs, map[string]model.Decision{clashes[0].Key: {Side: model.Other, Value: "999"}})
	if clashes[0].Decision.Side != "" {
		t.Error("a value out of range settled the clash")
	}
}

func TestDiffSpeaksInTheFormsWords(t *testing.T) {
	base := specimen.New(t, model.KindProfile, 18)
	draft := changed(t, edited(t, base, "allow-emergency-group-call=true"), model.Add{List: field(t, base, "OnNetwork/MCPTTGroupInfo"), ID: "sip:north@x"})
	var got []string
	for _, change := range model.Diff(base, draft) {
		got = append(got, change.String())
	}
	if want := []string{"Groups: added sip:north@x", "Make emergency group calls: No (default) → Yes"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// leaves returns every value of a document by its path.
func leaves(d *model.Document) map[string]string {
	values := map[string]string{}
	d.Walk(func(n model.Node) bool {
		if row := n.Field.Row(); !row.IsContainer() && row.Name != "index" {
			values[n.Field.String()] = "=" + n.Value().Text
		}
		return true
	})
	return values
}

// scribble makes a few random edits: values set and removed, items added, removed and moved.
func scribble(random *rand.Rand, d *model.Document) *model.Document {
	d = d.Clone()
	for range 1 + random.IntN(6) {
		var fields []model.Field
		d.Walk(func(n model.Node) bool {
			row := n.Field.Row()
			if row.IsList() && row.Key == "" || row.Identity || row.Name == "index" {
				return false // positions are no identity to compare values by
			}
			if parent := n.Field.Parent(); !parent.IsItem() || parent.KeyField().Row() != row {
				fields = append(fields, n.Field)
			}
			return true
		})
		if fields == nil {
			break
		}
		// From a few places only, so that the two sides often meet.
		f := fields[random.IntN(24)*len(fields)/24]
		var edit model.Edit = model.Unset{Field: f}
		switch choice := random.IntN(4); {
		case choice == 0:
		case f.IsItem() && choice == 1:
			edit = model.Move{Item: f, By: 1}
		case !f.List().IsZero() && f.List().Row().Key != "":
			edit = model.AddAll{List: f, IDs: []string{specimen.Value(f.List().KeyField().Row(), random.IntN(4))}}
		case !f.Row().IsContainer():
			edit = model.Set{Field: f, Value: specimen.Value(f.Row(), random.IntN(4))}
		}
		_ = d.Apply(edit) // a refused edit changes nothing
	}
	return d
}

func TestMergeProperties(t *testing.T) {
	random, clashed := rand.New(rand.NewPCG(4, 4)), 0
	for _, kind := range specimen.Kinds {
		full := specimen.Full(t, kind, 18)
		for range 25 * len(specimen.Releases(kind)) {
			base := scribble(random, full)
			mine, theirs := scribble(random, base), scribble(random, base)
			before := string(base.Bytes()) + string(mine.Bytes()) + string(theirs.Bytes())
			if !model.Equal(merged(t, base, base, theirs, 0), theirs) || !model.Equal(merged(t, base, mine, base, 0), mine) || !model.Equal(merged(t, base, mine, mine, 0), mine) {
				t.Fatal("an unchanged side did not yield the other")
			}
			result, clashes := model.Merge(base, mine, theirs, nil)
			clashed += len(clashes)
			was, got := leaves(base), leaves(parse(t, string(result.Bytes())))
			for _, side := range []map[string]string{leaves(mine), leaves(theirs)} {
				for _, values := range []map[string]string{was, side} {
					for path := range values {
						reported := slices.ContainsFunc(clashes, func(c model.Clash) bool { return strings.HasPrefix(path, c.Field.String()) })
						if side[path] != was[path] && got[path] != side[path] && !reported {
							t.Fatalf("%s went from %q to %q, but is %q with the clashes %+v", path, was[path], side[path], got[path], clashes)
						}
					}
				}
			}
			if before != string(base.Bytes())+string(mine.Bytes())+string(theirs.Bytes()) {
				t.Fatal("merging changed its inputs")
			}
		}
	}
	if clashed < 10 {
		t.Errorf("only %d clashes arose", clashed)
	}
}
