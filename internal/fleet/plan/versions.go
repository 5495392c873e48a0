package plan

import (
	"slices"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// readEach opens both versions of each revision on all cores, and hands what read makes of them to use, in order.
func readEach[T any](view workspace.View, revisions []workspace.Revision,
	read func(r workspace.Revision, before, after *model.Document) (T, error), use func(workspace.Revision, T),
) error {
	const mostInAQuery, leastQueries = 16, 8
	runs := slices.Collect(slices.Chunk(revisions, min(len(revisions)/leastQueries+1, mostInAQuery)))
	return work.InOrder(view.Context(), runs, func(run []workspace.Revision) (results []T, err error) {
		err = view.Open(run, func(r workspace.Revision, before, after *model.Document) error {
			result, err := read(r, before, after)
			results = append(results, result)
			return err
		})
		return results, err
	}, func(run []workspace.Revision, results []T) error {
		for i, r := range run {
			use(r, results[i])
		}
		return nil
	})
}

func factsOf(ref model.Ref, doc *model.Document) workspace.Folded {
	if doc == nil {
		return workspace.Folded{}
	}
	return workspace.FactsOf(ref, doc).Fold()
}

// holdBack makes the drafts that are not going count as the server has them, both before and after.
func (p *planner) holdBack(staying []workspace.Revision) error {
	read := func(r workspace.Revision, doc, _ *model.Document) (workspace.Folded, error) {
		return factsOf(r.Ref, doc), nil
	}
	return readEach(p.view, staying, read, func(r workspace.Revision, facts workspace.Folded) {
		p.earlier = append(p.earlier, earlierFacts{r.Ref, facts, true})
	})
}

// earlierFacts are what a document says on the server, or said before an edit.
type earlierFacts struct {
	ref   model.Ref
	facts workspace.Folded
	stays bool // it says the same afterwards
}

// unfold makes the earlier facts ready for comparing. They share what they can with the current ones, if those are given.
func (p *planner) unfold(current map[model.Ref]*workspace.Facts) {
	for i, e := range p.earlier {
		p.before[e.ref] = e.facts.Unfold(current[e.ref])
		if e.stays {
			p.after[e.ref] = p.before[e.ref]
		}
		p.earlier[i] = earlierFacts{}
	}
}
