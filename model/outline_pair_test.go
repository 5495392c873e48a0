package model_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/beevik/etree"

	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func TestPassingOverWhatIsAlikeLosesNoChange(t *testing.T) {
	t.Parallel()
	for _, kind := range specimen.Kinds {
		tree := etree.NewDocument()
		if err := tree.ReadFromBytes(specimen.Full(t, kind, model.Release18).Bytes()); err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(1, uint64(len(kind))))
		mutated := func(tree *etree.Document) (*etree.Document, *model.Document) {
			mutant := tree.Copy()
			for range 1 + random.IntN(3) {
				if len(mutant.Root().ChildElements()) > 0 {
					mutate(random, mutant.Root())
				}
			}
			text, _ := mutant.WriteToString()
			return mutant, parse(t, text)
		}
		differing := 0
		for range 40 {
			earlier, before := mutated(tree)
			_, after := mutated(earlier)
			got, want := model.Diff(before, after), model.DiffInFull(before, after)
			if fmt.Sprint(got) != fmt.Sprint(want) || len(want) > 0 && model.Equal(before, after) {
				t.Fatalf("%s: the changes are %v, want %v", kind, got, want)
			}
			differing += min(len(want), 1)
		}
		if differing < 20 {
			t.Errorf("%s: only %d pairs differ", kind, differing)
		}
	}
}

func TestTheSameTextInAnotherNamespaceIsAChange(t *testing.T) {
	const text = `<group xmlns="urn:oma:xml:poc:list-service"><list-service uri="sip:a@example.org" xmlns:v="%s"><v:tone>1</v:tone></list-service></group>`
	before, after := parse(t, fmt.Sprintf(text, "urn:one")), parse(t, fmt.Sprintf(text, "urn:other"))
	if changes := model.Diff(before, after); len(changes) != 2 || model.Equal(before, after) {
		t.Errorf("the changes are %v", changes)
	}
}
