package plan

import (
	"runtime"
	"slices"
	"strings"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// planner gathers the lines of one plan.
type planner struct {
	view     workspace.View
	warnings []string

	statements map[statement]*Line
	edits      editGroups
	ready      []Line
	deletions  int
	roles      map[string]predicate // of new users, by the key of their ID

	// before and after are the facts that differ from the workspace's. Nil stands for an absent document.
	before, after map[model.Ref]*workspace.Facts
	changed       []model.Ref
}

// statement is what several subjects can have in common.
type statement struct {
	topic Topic
	says  predicate
}

func newPlanner(view workspace.View) *planner {
	p := &planner{view: view, statements: map[statement]*Line{}, edits: editGroups{}}
	p.before = map[model.Ref]*workspace.Facts{}
	p.after = map[model.Ref]*workspace.Facts{}
	return p
}

// note says something of a subject. All of whom the same is said share a line.
func (p *planner) note(topic Topic, says predicate, subject Subject, changes ...model.Change) {
	key := statement{topic, says}
	line := p.statements[key]
	if line == nil {
		line = &Line{Topic: topic, Changes: changes}
		p.statements[key] = line
	}
	if n := len(line.Subjects); n == 0 || line.Subjects[n-1] != subject {
		line.Subjects = append(line.Subjects, subject)
	}
}

func (p *planner) plan(revisions, staying []workspace.Revision) (Plan, error) {
	if err := p.compareDocuments(revisions); err != nil {
		return Plan{}, err
	}
	if err := p.holdBack(staying); err != nil {
		return Plan{}, err
	}
	if err := p.compareAbilities(); err != nil {
		return Plan{}, err
	}
	lines := slices.Concat([]Line{}, p.ready, p.edits.lines(), p.ownWarnings())
	for key, line := range p.statements {
		line.Text = key.says.sentence(line.Subjects)
		lines = append(lines, *line)
	}
	for i, line := range lines {
		lines[i].Warning = line.Topic.IsWarning()
	}
	sortLines(lines)
	return Plan{Documents: len(revisions), Deletions: p.deletions, Lines: append([]Line{}, lines...)}, nil
}

// ownWarnings are those of the edit, but for widenings, which have their own lines.
func (p *planner) ownWarnings() (lines []Line) {
	var widenings []string
	for key := range p.statements {
		if key.topic == Widened {
			widenings = append(widenings, strings.TrimPrefix(key.says.sentence([]Subject{{}}), ": "))
		}
	}
	for _, warning := range p.warnings {
		text := strings.TrimSuffix(warning, ".")
		if !slices.ContainsFunc(widenings, func(widening string) bool { return strings.HasSuffix(text, widening) }) {
			lines = append(lines, Line{Topic: Warning, Text: text, Subjects: []Subject{}})
		}
	}
	return lines
}

// batchSize bounds how many documents are in memory at once.
const batchSize = 128

// readEach opens both versions of each revision on all cores, and hands what read makes of them to use, in order.
func readEach[T any](view workspace.View, revisions []workspace.Revision,
	read func(r workspace.Revision, before, after *model.Document) (T, error), use func(workspace.Revision, T) error,
) error {
	for batch := range slices.Chunk(revisions, batchSize) {
		packed := make([][2]workspace.Packed, len(batch))
		for i, r := range batch {
			for side, version := range []workspace.Version{r.Before, r.After} {
				var err error
				if packed[i][side], err = view.Packed(version); err != nil {
					return err
				}
			}
		}
		results := make([]T, len(batch))
		err := work.Each(view.Context(), len(batch), runtime.GOMAXPROCS(0), func(i int) error {
			before, err := packed[i][0].Open()
			if err != nil {
				return err
			}
			after, err := packed[i][1].Open()
			if err == nil {
				results[i], err = read(batch[i], before, after)
			}
			return err
		})
		for i := 0; err == nil && i < len(batch); i++ {
			err = use(batch[i], results[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func factsOf(ref model.Ref, doc *model.Document) *workspace.Facts {
	if doc == nil {
		return nil
	}
	f := workspace.FactsOf(ref, doc)
	// Cloned, or they would keep the document's whole text alive.
	for _, text := range []*string{&f.Name, &f.Organisation, &f.ParticipantType, &f.ProSeID} {
		*text = strings.Clone(*text)
	}
	for _, list := range [][]string{f.Groups, f.Implicit, f.Aliases, f.Names, f.Callable, f.Callers} {
		for i, text := range list {
			list[i] = strings.Clone(text)
		}
	}
	for i, target := range f.Targets {
		f.Targets[i].ID = strings.Clone(target.ID)
	}
	return f
}

// holdBack makes the drafts that are not going count as the server has them, both before and after.
func (p *planner) holdBack(staying []workspace.Revision) error {
	for i := range staying {
		staying[i].After = 0
	}
	read := func(r workspace.Revision, doc, _ *model.Document) (*workspace.Facts, error) {
		return factsOf(r.Ref, doc), nil
	}
	return readEach(p.view, staying, read, func(r workspace.Revision, facts *workspace.Facts) error {
		p.before[r.Ref] = facts
		p.after[r.Ref] = facts
		return nil
	})
}
