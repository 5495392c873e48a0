package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"sync"
	"text/tabwriter"
	"time"
	"unicode"

	"golang.org/x/term"

	"mcadmin/internal/work"
)

// harmless keeps a document's text from steering the terminal.
func harmless(text, allowed string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !strings.ContainsRune(allowed, r) {
			return ' '
		}
		return r
	}, text)
}

// counted puts a number before the word that suits it.
func counted(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", several)
}

// say prints a line of the result. A write that fails is reported when the output is flushed.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintln(a.out, harmless(fmt.Sprintf(format, args...), "\n"))
}

// note prints a line that is not part of the result.
func (a *app) note(format string, args ...any) {
	_ = a.out.Flush()
	_, _ = fmt.Fprintln(a.Err, harmless(fmt.Sprintf(format, args...), "\n"))
}

// warn prints what an action has warned of.
func (a *app) warn(warnings []string) {
	const shown = 50
	for _, warning := range warnings[:min(len(warnings), shown)] {
		a.note("warning: %s", warning)
	}
	if len(warnings) > shown {
		a.note("and %d more warnings", len(warnings)-shown)
	}
}

func emit[T any](a *app, value T) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// table prints items as JSON, or as aligned columns.
func table[T any](a *app, items []T, columns func(T) []string) error {
	if a.json {
		return emit(a, append([]T{}, items...))
	}
	aligned := tabwriter.NewWriter(a.out, 0, 0, 2, ' ', 0)
	for _, item := range items {
		cells := columns(item)
		for i, cell := range cells {
			cells[i] = harmless(cell, "")
		}
		_, _ = fmt.Fprintln(aligned, strings.TrimRight(strings.Join(cells, "\t"), "\t")) // as in say
	}
	return aligned.Flush()
}

func terminal[T any](stream T) (descriptor int, ok bool) {
	file, ok := any(stream).(*os.File)
	if !ok {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}

// progress counts on a terminal, and is silent elsewhere.
func (a *app) progress() work.Progress {
	if _, ok := terminal(a.Err); !ok {
		return nil
	}
	var mu sync.Mutex
	last := time.Now()
	return func(done, total int) {
		mu.Lock()
		defer mu.Unlock()
		if done == total {
			_, _ = fmt.Fprint(a.Err, "\r\x1b[K")
		} else if time.Since(last) > 200*time.Millisecond {
			last = time.Now()
			_, _ = fmt.Fprintf(a.Err, "\r%d of %d", done, total)
		}
	}
}
