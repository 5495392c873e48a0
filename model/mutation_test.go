package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

var badValues = []string{"", "x y", "-1", "0", "+3", "007", "256", "65536", "4294967296", "99999999999999999999", "1.5", "TRUE", " true ", "P", "PT", "P1Y", "-PT1S", "ABC", "0A0B", "a:b#c#d", "%zz", ":x", "2030-02-30T00:00:00Z", "DedicatedGroup", "LocallyDetermined"}

// mutate makes one change to a document and says what it was.
func mutate(random *rand.Rand, root *etree.Element) string {
	all := root.FindElements(".//*")
	e, other := all[random.IntN(len(all))], all[random.IntN(len(all))]
	parent, what := e.Parent(), e.GetPath()
	switch value := badValues[random.IntN(len(badValues))]; random.IntN(9) {
	case 0, 1:
		e.SetText(value)
		return fmt.Sprintf("text %q in %s", value, what)
	case 2:
		parent.RemoveChild(e)
		return "dropped " + what
	case 3:
		parent.InsertChildAt(e.Index(), e.Copy())
		return "doubled " + what
	case 4:
		parent.RemoveChild(e)
		parent.InsertChildAt(random.IntN(len(parent.Child)+1), e)
		return "moved among its siblings " + what
	case 5:
		if other == e || slices.Contains(e.FindElements(".//*"), other) {
			other = root
		}
		for scope := parent; scope != nil; scope = scope.Parent() {
			for _, attr := range scope.Attr {
				if attr.Space == "xmlns" && e.SelectAttr(attr.FullKey()) == nil {
					e.CreateAttr(attr.FullKey(), attr.Value)
				}
			}
		}
		other.InsertChildAt(random.IntN(len(other.Child)+1), e)
		return "moved " + what + " into " + other.GetPath()
	case 6:
		stray := etree.NewElement("stray")
		stray.Space = e.Space
		if random.IntN(2) == 0 {
			stray.Space = "v"
			stray.CreateAttr("xmlns:v", "urn:example:vendor")
		}
		e.InsertChildAt(random.IntN(len(e.Child)+1), stray)
		return "stray " + stray.FullTag() + " in " + what
	case 7:
		e.CreateAttr("stray", "1")
		return "stray attribute on " + what
	default:
		for ; e != root && !slices.ContainsFunc(e.Attr, func(a etree.Attr) bool { return a.Space != "xmlns" }); e = e.Parent() {
		}
		attrs := slices.DeleteFunc(slices.Clone(e.Attr), func(a etree.Attr) bool { return a.Space == "xmlns" || a.Key == "xmlns" })
		attrs = append(attrs, etree.Attr{Key: "stray"})
		if len(attrs) > 1 {
			attrs = attrs[:len(attrs)-1]
		}
		name := attrs[random.IntN(len(attrs))].FullKey()
		e.CreateAttr(name, value)
		if random.IntN(3) == 0 {
			e.RemoveAttr(name)
			value = "nothing"
		}
		return fmt.Sprintf("%q as %s of %s", value, name, e.GetPath())
	}
}

// hasDisputedCount reports whether a video device relays other than one group, which the schema forbids and TS 23.281 allows.
func hasDisputedCount(d *model.Document) bool {
	return d.Kind() == model.KindVideoUE && len(d.Items(d.Table().MustField("Relayed-MCVIDEO-Group"))) != 1
}

// isSecondInChoice reports a finding that xmllint misses: in a choice, it lets a declared element follow a foreign one.
func isSecondInChoice(f model.Finding) bool {
	return f.Field.Row().Content == model.OneOf && strings.Contains(f.Message, "can hold only one element")
}

func TestChecksAgreeWithTheSchemasOnMutations(t *testing.T) {
	for _, kind := range specimen.Kinds {
		for _, release := range specimen.Releases(kind) {
			t.Run(fmt.Sprint(kind, release), func(t *testing.T) {
				t.Parallel()
				reference.Path(t)
				each := 300 * len(specimen.Releases(kind))
				tree := etree.NewDocument()
				if err := tree.ReadFromBytes(specimen.Full(t, kind, release).Bytes()); err != nil {
					t.Fatal(err)
				}
				tree.Unindent()
				random := rand.New(rand.NewPCG(uint64(release), uint64(len(kind))))
				documents, changes := make([][]byte, each), make([]string, each)
				for i := range documents {
					mutant := tree.Copy()
					changes[i] = mutate(random, mutant.Root())
					documents[i], _ = mutant.WriteToBytes()
				}
				newer := reference.Validate(t, 19, documents...)
				older := newer
				if len(specimen.Releases(kind)) > 1 {
					older = reference.Validate(t, 18, documents...)
				}
				verdicts := map[int][]string{18: older, 19: newer}
				refused := 0
				for i, data := range documents {
					d := parse(t, string(data))
					d.SetRelease(release)
					errors := slices.DeleteFunc(d.Check(model.Ref{}), func(f model.Finding) bool { return f.Severity != model.Error })
					bySchema := slices.IndexFunc(errors, func(f model.Finding) bool { return f.Rule == model.RuleSchema })
					if older[i] != "" && newer[i] != "" {
						refused++
						if len(errors) == 0 && !hasDisputedCount(d) {
							t.Errorf("%s: no error, but xmllint says %.300s", changes[i], verdicts[int(release)][i])
						}
					} else if older[i] == "" && newer[i] == "" && bySchema >= 0 && !isSecondInChoice(errors[bySchema]) {
						t.Errorf("%s: xmllint accepts it, but: %s", changes[i], errors[bySchema].Message)
					}
				}
				if refused < each/4 || refused > each*9/10 {
					t.Errorf("xmllint refused %d of %d, so one side is hardly tested", refused, each)
				}
			})
		}
	}
}
