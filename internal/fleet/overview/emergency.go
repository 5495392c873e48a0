package overview

import (
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// anybody stands for a user whom no list names. The domain is reserved, so nobody has the ID.
const anybody = "sip:anybody@mcadmin.invalid"

// Emergency is one kind of emergency that a profile's radio can raise.
type Emergency struct {
	Action  questions.Action
	Allowed bool // the profile gives the permission
	Verdict questions.Verdict
	// Fixed says that it always goes to Target. Otherwise the user chooses, and Target is the first choice that works, or else the first.
	Fixed  bool
	Target string
}

// isEssential reports whether every radio is expected to have it.
func (e Emergency) isEssential() bool {
	return e.Action.Name == questions.EmergencyCall || e.Action.Name == questions.Alert
}

var emergencyActions = sync.OnceValue(func() []questions.Action {
	return slices.DeleteFunc(questions.Actions(), func(a questions.Action) bool { return a.Emergency == "" })
})

func permissionFor(profile *workspace.Facts, action questions.Action) model.Field {
	return profile.Field(action.Needs())
}

// Emergencies tries each kind of emergency that a profile's service has. It composes no reasons, and so suits a whole fleet.
func Emergencies(s *fleet.Snapshot, profile *workspace.Facts) (all []Emergency) {
	for _, action := range emergencyActions() {
		permission := permissionFor(profile, action)
		if permission.IsZero() || action.Name == questions.PrivateAlert && !hasPrivateAlert(profile) {
			continue
		}
		e := Emergency{Action: action, Allowed: profile.Rights(s.At).Has(permission), Verdict: questions.No}
		e.Fixed = profile.Target(action.Emergency).Fixed
		for _, target := range destinations(profile, action) {
			verdict := decide(s, profile, action.Name, target)
			if target == anybody && verdict == questions.Unknown {
				verdict = questions.Yes
			}
			if e.Target == "" || better(e.Verdict, verdict) != e.Verdict {
				e.Target = target
				e.Verdict = verdict
			}
			if verdict == questions.Yes {
				break
			}
		}
		all = append(all, e)
	}
	return all
}

// hasPrivateAlert reports whether a profile is set up for one. Its permission does not say, being that of the group alert too.
func hasPrivateAlert(profile *workspace.Facts) bool {
	target := profile.Target(mark.PrivateAlertTarget)
	return target.ID != "" || target.Fixed
}

// destinations returns where a profile's emergency may go.
func destinations(profile *workspace.Facts, action questions.Action) (ids []string) {
	target := profile.Target(action.Emergency)
	if target.ID != "" {
		ids = append(ids, target.ID)
	}
	switch {
	case target.Fixed, action.Name == questions.PrivateAlert:
		return ids
	case action.Target == model.TargetGroup:
		return append(ids, profile.Groups...)
	}
	return slices.Concat(ids, profile.Callable, []string{anybody})
}

// Button is how a person's emergency button stands.
type Button int

// The states of a button.
const (
	Unknown   Button = iota // a document that decides is not loaded
	Works                   // the call and the alert get through, and so does whatever else the profile allows
	Partly                  // something gets through, and something does not
	Dead                    // nothing gets through
	Suspended               // the profile is disabled
)

// ButtonOf tries the button of the profile that stands for a person.
func ButtonOf(s *fleet.Snapshot, id string) Button {
	profile := s.LeadProfile(id)
	switch {
	case profile == nil || profile.Opaque:
		return Unknown
	case profile.Disabled:
		return Suspended
	}
	best := questions.No
	fails, unsure := false, false
	for _, e := range Emergencies(s, profile) {
		best = better(best, e.Verdict)
		if e.Allowed || e.isEssential() {
			fails = fails || e.Verdict == questions.No
			unsure = unsure || e.Verdict == questions.Unknown && e.isEssential()
		}
	}
	switch {
	case best == questions.No:
		return Dead
	case fails:
		return Partly
	case unsure:
		return Unknown
	}
	return Works
}

// emergencyNouns name the emergencies in a sentence.
var emergencyNouns = map[string]string{
	questions.EmergencyCall:        "emergency call",
	questions.Alert:                "emergency alert",
	questions.PerilCall:            "imminent peril call",
	questions.EmergencyPrivateCall: "emergency private call",
	questions.PrivateAlert:         "private emergency alert",
}

// one begins a sentence about an emergency.
func one(noun string) string {
	if strings.ContainsRune("aeiou", rune(noun[0])) {
		return "An " + noun
	}
	return "A " + noun
}

// emergencyTopic explains a profile's emergencies, the essential ones first. Nobody needs them in a second service.
func emergencyTopic(s *fleet.Snapshot, profile *workspace.Facts) Topic {
	topic := Topic{Title: inService("Emergency button", profile.Service())}
	leads := s.LeadProfile(profile.Ref.ID) == profile
	all := Emergencies(s, profile)
	for _, essential := range []bool{true, false} {
		for _, e := range all {
			if e.isEssential() == essential && (leads || e.Allowed) {
				topic.Statements = append(topic.Statements, explain(s, profile, e))
			}
		}
	}
	return topic
}

func explain(s *fleet.Snapshot, profile *workspace.Facts, e Emergency) Statement {
	noun := emergencyNouns[e.Action.Name]
	if profile.Service() == model.MCData {
		noun = strings.Replace(noun, "call", "message", 1)
	}
	targetField := kinds.In(profile.Field(e.Action.Emergency), mark.TargetID)
	st := Statement{Verdict: e.Verdict, Optional: !e.Allowed && !e.isEssential(), Document: profile.Ref, Field: targetField}
	permission := permissionFor(profile, e.Action)
	switch {
	case st.Optional:
		st.Text = "Makes no " + noun + "s."
		st.Field = permission
	case e.Target == "":
		st.Text = one(noun) + " reaches nobody."
		if !e.Allowed {
			st.Obstacles = append(st.Obstacles, lacking(profile, permission))
		}
		st.Obstacles = append(st.Obstacles, nowhere(profile, e, targetField))
	case e.Verdict == questions.Yes && !e.Fixed:
		st.Text = one(noun) + " goes to " + chosenTarget(s, profile, e)
	default:
		st.Text = one(noun) + verdictVerbs[e.Verdict]
		st.Links = []Link{targetLink(s, e)}
		_, st.Obstacles = ask(s, profile, e.Action.Name, e.Target)
		for i, o := range st.Obstacles {
			if o.Cause == OtherDisabled {
				st.Obstacles[i].Remedy = Remedy{Verb: "Choose…", Document: profile.Ref, Field: targetField}
			}
		}
		if e.Target == anybody {
			st.Text = one(noun) + " reaches nobody."
			st.Links = nil
			st.Obstacles = slices.DeleteFunc(st.Obstacles, func(o Obstacle) bool { return o.Cause == NotLoaded })
		}
	}
	return st
}

var verdictVerbs = map[questions.Verdict]string{questions.Yes: " goes to", questions.No: " does not reach", questions.Unknown: " may reach"}

func targetLink(s *fleet.Snapshot, e Emergency) Link {
	if e.Action.Target == model.TargetGroup {
		return groupLink(s, e.Target)
	}
	return userLink(s, e.Target)
}

// nowhere is the obstacle of an emergency that has no destination.
func nowhere(profile *workspace.Facts, e Emergency, target model.Field) Obstacle {
	if e.Fixed {
		remedy := Remedy{Verb: "Choose…", Document: profile.Ref, Field: target}
		return Obstacle{Text: "The profile fixes the target, but names none.", Cause: NoTarget, Remedy: remedy}
	}
	remedy := Remedy{Verb: "Add groups…", Document: profile.Ref, Field: profile.Field(mark.Groups)}
	return Obstacle{Text: "It goes to the selected group, and " + profile.Title() + " has none.", Cause: NoGroups, Remedy: remedy}
}

// chosenTarget completes the sentence on an emergency whose destination the user chooses.
func chosenTarget(s *fleet.Snapshot, profile *workspace.Facts, e Emergency) string {
	if e.Action.Target != model.TargetGroup {
		return "the user who is picked on the radio."
	}
	var barred []string
	for _, id := range profile.Groups {
		if decide(s, profile, e.Action.Name, id) == questions.No {
			barred = append(barred, s.GroupTitle(id))
		}
	}
	if barred == nil {
		return "the selected group."
	}
	return "the selected group, but not on " + fleet.NameFew(barred) + "."
}
