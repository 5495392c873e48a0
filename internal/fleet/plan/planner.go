package plan

import (
	"slices"
	"strings"
	"time"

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

	// systemEdits wait until it is known whose profiles get or lose an alias.
	systemEdits map[Subject][]model.Change
	// idleRules are the profiles in which only permissions change, until that is seen to have an effect.
	idleRules map[model.Ref]bool
	// turning holds the changed documents by each coming time at which one of their rules starts or stops applying.
	turning map[time.Time][]model.Ref
	outlook *outlook // nil while the present is compared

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
	p.systemEdits = map[Subject][]model.Change{}
	p.idleRules = map[model.Ref]bool{}
	p.turning = map[time.Time][]model.Ref{}
	return p
}

// note says something of a subject. All of whom the same is said share a line, which it returns.
// Of a time to come it says only what is news, and otherwise returns nil.
func (p *planner) note(topic Topic, says predicate, subject Subject, changes ...model.Change) *Line {
	key := statement{topic, says}
	if p.outlook != nil {
		if !p.outlook.isNews(remark{key, subject.Ref}) {
			return nil
		}
		key.says += p.outlook.when
	}
	line := p.statements[key]
	if line == nil {
		line = &Line{Topic: topic, Changes: changes}
		p.statements[key] = line
	}
	if n := len(line.Subjects); n == 0 || line.Subjects[n-1] != subject {
		line.Subjects = append(line.Subjects, subject)
	}
	return line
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
