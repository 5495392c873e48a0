package questions

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
)

// Movement is somebody joining or leaving a group, at the time when this workspace made or learnt of the change.
type Movement struct {
	ID     string    `json:"id"`
	Name   string    `json:"name"`
	Joined bool      `json:"joined"`
	Time   time.Time `json:"time"`
	By     string    `json:"by"`
}

// Verb says "joined" or "left".
func (m Movement) Verb() string {
	if m.Joined {
		return "joined"
	}
	return "left"
}

// Movements returns who joined and left a group since a time, the latest first. The history starts with the group's first version here.
func Movements(ctx context.Context, w *workspace.Workspace, id string, since time.Time) ([]Movement, error) {
	events, err := w.History(ctx, fleet.GroupRef(id), 0)
	all := []Movement{}
	for _, event := range events {
		if event.Time.Before(since) || event.Kind == workspace.ActionPush || event.Before == 0 || event.After == 0 {
			continue
		}
		before, beforeErr := w.Version(ctx, event.Before)
		after, afterErr := w.Version(ctx, event.After)
		if err := errors.Join(beforeErr, afterErr); err != nil {
			return nil, err
		}
		for _, m := range markDrafts(MembersOf(after), MembersOf(before)) {
			if m.Draft != "" {
				all = append(all, Movement{m.ID, m.Name, m.Draft == draftJoins, event.Time, event.Who()})
			}
		}
	}
	return all, err
}

// ParseSince reads a date such as 2030-06-01, in local time, or a number of days ago.
func ParseSince(text string) (time.Time, error) {
	text = strings.TrimSpace(text)
	if days, err := strconv.Atoi(strings.TrimSuffix(text, "d")); err == nil && days >= 0 && days < 100_000 {
		return time.Now().AddDate(0, 0, -days), nil
	}
	t, err := time.ParseInLocation(time.DateOnly, text, time.Local)
	if err != nil {
		return t, fmt.Errorf("%q is no date: write YYYY-MM-DD, or a number of days", text)
	}
	return t, nil
}
