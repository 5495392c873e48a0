package overview

import (
	"cmp"
	"context"
	"encoding/json"
	"runtime"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const (
	// surveyKey names the survey that a workspace remembers. Its number grows when a survey would come out differently.
	surveyKey workspace.NoteKey = "survey-3"
	// mostNamed is how many users a survey names for each trouble.
	mostNamed = 5
)

// Survey is what needs attention in a whole fleet. It is small, however large the fleet.
type Survey struct {
	Users, Groups, Devices           int
	Dead, Partly, Unknown, Suspended Trouble
	// Unsent are those of the suspended whose radios still work, since the server does not have the suspension.
	Unsent Trouble
	// Faulty counts the documents that have errors of their own.
	Faulty int
	// Findings is where documents disagree. Fixable counts those with a fix, and Absent the documents that are named but not loaded.
	Findings        Trouble
	Fixable, Absent int
	// FirstFaulty is one of the faulty documents, as model.ParseRef reads it.
	FirstFaulty string
}

// Trouble counts the users or findings of one sort, and names the first.
type Trouble struct {
	Count int
	First []Affected
}

// Affected is a user or a group, with what is wrong.
type Affected struct {
	Link
	Reason string
}

// LastSurvey returns the survey that the workspace remembers, or nil, and whether it still holds. It takes no time.
func (r *Reader) LastSurvey(ctx context.Context) (survey *Survey, current bool, err error) {
	text, current, err := r.Workspace.Derived(ctx, surveyKey)
	if err != nil || json.Unmarshal([]byte(text), &survey) != nil {
		return nil, false, err
	}
	return survey, current, nil
}

// Survey tries every user's emergency button and compares all documents. The workspace remembers the result.
func (r *Reader) Survey(ctx context.Context) (survey *Survey, err error) {
	err = r.Workspace.Derive(ctx, surveyKey, func() (string, error) {
		s, err := fleet.LoadSnapshot(ctx, r.Workspace, workspace.Filter{})
		if err != nil {
			return "", err
		}
		if survey, err = surveyOf(ctx, s); err != nil {
			return "", err
		}
		if survey.Unsent, err = r.unsentSuspensions(ctx, s); err != nil {
			return "", err
		}
		text, err := json.Marshal(survey)
		return string(text), err
	})
	return survey, err
}

func surveyOf(ctx context.Context, s *fleet.Snapshot) (*Survey, error) {
	survey := &Survey{}
	for _, f := range s.All {
		switch workspace.CategoryOf(f.Ref.Kind) {
		case workspace.Groups:
			survey.Groups++
		case workspace.Devices:
			survey.Devices++
		}
		if f.Errors > 0 {
			survey.Faulty++
			survey.FirstFaulty = cmp.Or(survey.FirstFaulty, f.Ref.String())
		}
	}
	people, buttons, err := tryButtons(ctx, s)
	if err != nil {
		return nil, err
	}
	survey.Users = len(people)
	troubles := map[Button]*Trouble{Dead: &survey.Dead, Partly: &survey.Partly, Unknown: &survey.Unknown, Suspended: &survey.Suspended}
	for i, profile := range people {
		if trouble := troubles[buttons[i]]; trouble != nil {
			trouble.add(s, profile)
		}
	}
	findings, err := checks.CheckIn(ctx, s, s.All)
	survey.count(findings)
	return survey, err
}

func (s *Survey) count(findings []checks.Finding) {
	absent := map[model.Ref]bool{}
	for _, f := range findings {
		for _, ref := range f.Missing {
			absent[ref] = true
		}
		if f.Rule != checks.RuleNotLoaded {
			s.Findings.Count++
			s.Findings.name(f)
		}
		if f.Fix != nil {
			s.Fixable++
		}
	}
	s.Absent = len(absent)
}

// tryButtons returns the profile that stands for each person, and how their button stands.
func tryButtons(ctx context.Context, s *fleet.Snapshot) (people []*workspace.Facts, buttons []Button, err error) {
	const batch = 512
	for _, f := range s.All {
		if fleet.IsProfile(f.Ref.Kind) && s.LeadProfile(f.Ref.ID) == f {
			people = append(people, f)
		}
	}
	buttons = make([]Button, len(people))
	err = work.Each(ctx, (len(people)+batch-1)/batch, runtime.GOMAXPROCS(0), func(n int) error {
		for i := n * batch; i < min((n+1)*batch, len(people)); i++ {
			buttons[i] = ButtonOf(s, people[i].Ref.ID)
		}
		return nil
	})
	return people, buttons, err
}

func (t *Trouble) add(s *fleet.Snapshot, profile *workspace.Facts) {
	t.Count++
	if len(t.First) == mostNamed {
		return
	}
	affected := Affected{Link: userLink(s, profile.Ref.ID)}
	if !profile.Opaque && !profile.Disabled {
		for _, st := range emergencyTopic(s, profile).Statements {
			if len(st.Obstacles) > 0 {
				affected.Reason = cmp.Or(affected.Reason, st.Obstacles[0].Text)
			}
		}
	}
	t.First = append(t.First, affected)
}

func (t *Trouble) name(f checks.Finding) {
	category := workspace.CategoryOf(f.Document.Kind)
	if len(t.First) < mostNamed && (category == workspace.Users || category == workspace.Groups) {
		t.First = append(t.First, Affected{Link{ID: f.Document.ID, Name: f.Name, Group: category == workspace.Groups}, f.Message})
	}
}

// WithButton returns the IDs of the users whose emergency button is in a state.
func (r *Reader) WithButton(ctx context.Context, state Button) ([]string, error) {
	s, err := fleet.LoadSnapshot(ctx, r.Workspace, workspace.Filter{})
	if err != nil {
		return nil, err
	}
	people, buttons, err := tryButtons(ctx, s)
	ids := []string{}
	for i, profile := range people {
		if buttons[i] == state {
			ids = append(ids, profile.Ref.ID)
		}
	}
	return ids, err
}
