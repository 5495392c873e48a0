package review

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/workspace"
)

// readNote holds a line for each answer that has been shown on this computer.
const readNote workspace.NoteKey = "answers-read"

// answeredFor returns an author's requests on which somebody else has had the last word.
func answeredFor(author string, requests []Request) []Request {
	return slices.DeleteFunc(slices.Clone(requests), func(r Request) bool {
		return r.Author != author || len(r.Answers) == 0 || r.Answers[0].Author == author
	})
}

func (r Request) latestAnswerKey() string {
	return r.id + " " + strconv.FormatInt(r.Answers[0].Time.UnixMilli(), 10)
}

// unread returns those of some requests that the workspace's author made, and whose answers they have not seen.
func unread(ctx context.Context, w *workspace.Workspace, author string, requests []Request) ([]Request, error) {
	note, err := w.Note(ctx, readNote)
	seen := strings.Split(note, "\n")
	return slices.DeleteFunc(answeredFor(author, requests), func(r Request) bool { return slices.Contains(seen, r.latestAnswerKey()) }), err
}

// MarkAnswersRead notes that the workspace's author has been shown all requests, with their answers.
func MarkAnswersRead(ctx context.Context, w *workspace.Workspace, requests []Request) error {
	settings, err := w.Settings(ctx)
	if err != nil {
		return err
	}
	news, err := unread(ctx, w, settings.Author(), requests)
	if err != nil || len(news) == 0 {
		return err
	}
	var keys []string
	for _, r := range answeredFor(settings.Author(), requests) {
		keys = append(keys, r.latestAnswerKey())
	}
	return w.SetNote(ctx, readNote, strings.Join(keys, "\n"))
}
