package questions

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/workspace"
)

// ReviewState says whether a group's membership is as a supervisor last saw it.
type ReviewState string

// The states of a review.
const (
	NotReviewed ReviewState = "not reviewed"
	Reviewed    ReviewState = "reviewed"
	Lapsed      ReviewState = "lapsed"
)

// GroupReview is a group with its latest review.
type GroupReview struct {
	workspace.Entry
	Status ReviewState      `json:"status"`
	Review workspace.Review `json:"review,omitzero"`

	membership string
}

// Reviews returns the groups that a filter selects.
func Reviews(ctx context.Context, w *workspace.Workspace, filter workspace.Filter) ([]GroupReview, error) {
	filter.Category = workspace.Groups
	groups, err := w.Facts(ctx, filter)
	if err != nil {
		return nil, err
	}
	marks, err := w.Reviews(ctx)
	all := make([]GroupReview, len(groups))
	for i, group := range groups {
		digest := sha256.Sum256([]byte(strings.Join(slices.Sorted(slices.Values(group.Members)), "\n")))
		all[i] = GroupReview{Entry: group.Entry, Status: NotReviewed, membership: hex.EncodeToString(digest[:])}
		if mark, ok := marks[group.Ref.ID]; ok {
			all[i].Review, all[i].Status = mark, Lapsed
			if mark.Membership == all[i].membership {
				all[i].Status = Reviewed
			}
		}
	}
	return all, err
}

// Mark records that the membership has been reviewed, as it was when it was read.
func (g GroupReview) Mark(ctx context.Context, w *workspace.Workspace, note string) error {
	return w.MarkReviewed(ctx, g.Ref.ID, g.membership, note)
}

// Describe says who reviewed the group and when.
func (g GroupReview) Describe() string {
	if g.Status == NotReviewed {
		return "Not reviewed yet."
	}
	text := "Reviewed by " + g.Review.Author + " on " + g.Review.Time.Format(time.DateOnly)
	if g.Status == Lapsed {
		text += ", but the membership has changed since"
	}
	return strings.TrimSpace(text + ". " + g.Review.Note)
}
