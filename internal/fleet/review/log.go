package review

import (
	"slices"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/model"
)

// Logged is one sign-off with its group.
type Logged struct {
	Document model.Ref `json:"document"`
	Name     string    `json:"name"`
	catalogue.SignOff
}

// Log returns every sign-off of some groups, the latest first.
func Log(groups []Group) (log []Logged) {
	for _, g := range groups {
		for _, s := range g.Log {
			log = append(log, Logged{g.Ref, g.Title(), s})
		}
	}
	slices.SortStableFunc(log, func(a, b Logged) int { return b.Time.Compare(a.Time) })
	return log
}

// Members returns how many members were signed off. That is not known of a sign-off of release 1.0.0.
func (l Logged) Members() (count int, known bool) {
	for _, standing := range l.Standings {
		count += len(standing.Members)
	}
	return count, l.Digest == ""
}

// Remark returns the note, and says if the sign-off was withdrawn.
func (l Logged) Remark() string {
	if l.Withdrawn {
		return strings.TrimSpace("Withdrawn. " + l.Note)
	}
	return l.Note
}
