package plan

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/places"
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
	places     places.Names
	roles      map[string]predicate // of new users, by the key of their ID

	// targetFindings wait until it is known whose target leaves.
	targetFindings []targetFinding

	earlier []earlierFacts // until they are unfolded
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
	p.noteTargetFindings()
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

// ownWarnings are those of the edit, but for widenings and leavers, which have their own lines.
func (p *planner) ownWarnings() (lines []Line) {
	var widenings []string
	hasLeaver := false
	for key, line := range p.statements {
		hasLeaver = hasLeaver || line.Leaver != nil
		if key.topic == Widened {
			widenings = append(widenings, strings.TrimPrefix(key.says.sentence([]Subject{{}}), ": "))
		}
	}
	for _, warning := range p.warnings {
		if hasLeaver && editing.IsOfLostTarget(warning) {
			continue
		}
		text := strings.TrimSuffix(warning, ".")
		if !slices.ContainsFunc(widenings, func(widening string) bool { return strings.HasSuffix(text, widening) }) {
			lines = append(lines, Line{Topic: Warning, Text: text, Subjects: []Subject{}})
		}
	}
	return lines
}
