package workspace

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"mcadmin/internal/plaintext"
)

// The search index holds every piece of a word of up to three characters, a gram. SQLite's own
// trigrams would leave the shorter ones, as in "Engine 4", to a scan of every document.
const longestGram = 3

// fold makes texts comparable whatever their case, composition and accents.
func fold(text string) string {
	bare := strings.Map(func(r rune) rune {
		if r >= '\u0300' && r <= '\u036f' { // the marks of other scripts make another letter, so they stay
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	return unstruck.Replace(norm.NFC.String(bare))
}

// unstruck spells the letters whose accent is no separate mark as people type them on another keyboard.
var unstruck = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ı", "i", "ß", "ss", "æ", "ae", "œ", "oe", "ς", "σ")

// gram packs up to three characters into a number, whose digits no tokenizer splits.
func gram(piece []rune) (packed int64) {
	for _, r := range piece {
		packed = packed<<21 | int64(r)
	}
	return packed
}

// categoryGram is no character, and lets the index itself pass over the documents of other lists.
func categoryGram(category Category) int64 { return unicode.MaxRune + int64(category) }

// gramsOf returns what the index holds for a document's folded words.
func gramsOf(category Category, text string) string {
	all := []int64{categoryGram(category)}
	for word := range strings.FieldsSeq(text) {
		runes := []rune(word)
		for start := range runes {
			for end := start + 1; end <= min(start+longestGram, len(runes)); end++ {
				all = append(all, gram(runes[start:end]))
			}
		}
	}
	slices.Sort(all)
	var tokens []byte
	for _, packed := range slices.Compact(all) {
		tokens = append(strconv.AppendInt(tokens, packed, 36), ' ')
	}
	return string(tokens)
}

// gramsCovering returns the fewest grams that cover a folded word.
func gramsCovering(word string) (tokens []string) {
	runes := []rune(word)
	for start := 0; start < len(runes); start += longestGram {
		end := min(start+longestGram, len(runes))
		tokens = append(tokens, strconv.FormatInt(gram(runes[max(end-longestGram, 0):end]), 36))
	}
	return tokens
}

// Search returns up to Limit matches of the filter's text, in a time that does not grow with how many there are.
// Names that begin with the text come first. More reports whether matches were left out.
func (w *Workspace) Search(ctx context.Context, filter Filter) (found []Entry, more bool, err error) {
	limit, order := filter.Limit, filter.Order
	filter.Order, filter.Limit = Unsorted, limit+1
	matches, err := w.List(ctx, filter)
	more = len(matches) > limit
	if err != nil {
		return nil, false, err
	}
	if !more && (order != ByName || filter.Descending) {
		filter.Order = order
		found, err = w.List(ctx, filter)
		return found, false, err
	}
	prefix := plaintext.SortKey(strings.TrimSpace(filter.Text))
	if more {
		filter.Text, filter.namePrefix, filter.Order, filter.Limit = "", prefix, ByName, limit
		if found, err = w.List(ctx, filter); err != nil {
			return nil, false, err
		}
	}
	keys := map[int64]string{}
	found = slices.DeleteFunc(append(found, matches...), func(e Entry) bool {
		_, repeated := keys[e.id]
		keys[e.id] = plaintext.SortKey(e.Title())
		if !strings.HasPrefix(keys[e.id], prefix) {
			keys[e.id] = "\U0010ffff" + keys[e.id]
		}
		return repeated
	})
	slices.SortStableFunc(found, func(a, b Entry) int { return strings.Compare(keys[a.id], keys[b.id]) })
	return found[:min(len(found), limit)], more, nil
}
