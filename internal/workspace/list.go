package workspace

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Category is one of the window's lists.
type Category int

// The categories. Zero stands for all.
const (
	Users Category = iota + 1 // profiles of every service, and location documents
	Groups
	System // the service configurations, and documents of no known kind
	Devices
)

// CategoryOf returns the list in which a kind of document appears.
func CategoryOf(kind model.Kind) Category {
	switch kinds.Of(kind).Scope {
	case schema.User:
		return Users
	case schema.Group:
		return Groups
	case schema.Device:
		return Devices
	}
	return System
}

// Order is how a list is sorted.
type Order int

// The orders.
const (
	ByName Order = iota
	ByID
	ByOrganisation
	ByState // conflicts, then drafts, then errors
	Unsorted
	ByParticipantType
	BySize // a group's members, or a profile's groups
	ByPriority
)

// orderKeys holds the terms of each order that Descending reverses, and those that break their ties.
var orderKeys = map[Order]struct{ first, then []string }{
	ByName:            {first: []string{`category`, `sort_key`}},
	ByID:              {first: []string{`kind`, `ident`, `number`}},
	ByOrganisation:    {[]string{`organisation`}, []string{`sort_key`}},
	ByState:           {[]string{`state != 'conflict'`, `state = 'synced'`, `errors = 0`, `warnings = 0`}, []string{`sort_key`}},
	ByParticipantType: {[]string{`participant_type`}, []string{`sort_key`}},
	BySize:            {[]string{`size`}, []string{`sort_key`}},
	ByPriority:        {[]string{`priority`}, []string{`sort_key`}},
}

func (f Filter) orderClause() string {
	keys := orderKeys[f.Order]
	terms := slices.Concat(keys.first, keys.then)
	if terms == nil {
		return ""
	}
	for i := 0; f.Descending && i < len(keys.first); i++ {
		terms[i] += ` DESC`
	}
	return ` ORDER BY ` + strings.Join(terms, ", ")
}

// Filter selects documents. Its zero value selects all, by name.
type Filter struct {
	// Category Users gives each user's documents of one kind only, so that a user is listed once: the push-to-talk profiles,
	// or else the next kind that they have. EveryService or Kind lifts that.
	Category        Category
	EveryService    bool
	Kind            model.Kind
	Text            string // words that must all occur in the name, ID, organisation, participant type or aliases
	Pending         bool   // drafts and conflicts
	Temporary       bool   // temporary groups
	State           State
	Organisation    string
	ParticipantType string
	Permission      string    // the element name of one that the profile's user, or an ordinary member, has
	At              time.Time // when they have it; zero is now
	IDs             []string  // of users or groups, in any spelling. Nil is no condition
	Tying           []string  // IDs of which the document shows one to be the same person as another. Nil is no condition
	Mentioning      string    // an ID that occurs anywhere in the document, or AnyAlias

	Order         Order
	Descending    bool
	Offset, Limit int // a limit of 0 means none

	join, namePrefix string
	fromID, belowID  int64
}

// AnyAlias is the Mentioning of a filter that selects the profiles that list a functional alias.
const AnyAlias = "any functional alias"

// picks reports whether an index leads to the few documents that the filter selects.
func (f Filter) picks() bool { return f.IDs != nil || f.Tying != nil || f.Mentioning != "" }

// keysOf returns the keys of some IDs as a JSON array.
func keysOf(ids []string) string {
	keys := make([]string, len(ids))
	for i, id := range ids {
		keys[i] = sipid.Key(id)
	}
	array, _ := json.Marshal(keys) // plain strings
	return string(array)
}

// UserKinds returns the kinds of document that belong to a user: the profiles, push-to-talk's first, and then the others.
func UserKinds() []model.Kind {
	order := kinds.InFamily(schema.Profile)
	for _, kind := range kinds.WithScope(schema.User) {
		if !slices.Contains(order, kind) {
			order = append(order, kind)
		}
	}
	return order
}

// leadsItsUser is the condition that a user has no document of a kind that comes before this one's.
var leadsItsUser = sync.OnceValue(func() string {
	order := UserKinds()
	rank := func(column string) string {
		text := `CASE ` + column
		for i, kind := range order {
			text += fmt.Sprintf(` WHEN '%s' THEN %d`, kind, i)
		}
		return text + ` END`
	}
	return fmt.Sprintf(`(kind = '%s' OR NOT EXISTS (SELECT 1 FROM documents AS other
		WHERE other.ident_key = documents.ident_key AND +other.state != 'gone' AND %s < %s))`,
		order[0], rank(`other.kind`), rank(`documents.kind`))
})

// scans reports whether no index narrows the filter beyond a category.
func (f Filter) scans() bool {
	return f.Text == "" && !f.Pending && !f.Temporary && !f.picks() && f.Category != System && f.Category != Devices
}

// wholeByName reports whether the filter asks for all its matches, by name.
func (f Filter) wholeByName() bool {
	return f.Order == ByName && !f.Descending && f.Limit == 0 && f.Offset == 0
}

func (f Filter) query(columns string) (string, []any) {
	from, conditions, args := `documents`, []string{`state != 'gone'`}, []any{}
	where := func(wanted bool, condition string, values ...any) {
		if wanted {
			conditions, args = append(conditions, condition), append(args, values...)
		}
	}
	if f.Category == 0 && f.Kind != "" {
		f.Category = CategoryOf(f.Kind)
	}
	var grams []string
	for word := range strings.FieldsSeq(fold(strings.ReplaceAll(f.Text, "\x00", " "))) {
		covering := gramsCovering(word)
		grams = append(grams, covering...)
		where(len(covering) > 1, `instr(documents.words, ?) > 0`, word) // the index does not know where its pieces stand
	}
	if grams != nil && f.Category != 0 {
		grams = append(grams, strconv.FormatInt(categoryGram(f.Category), 36))
	}
	// The narrowest index leads; a plus sign keeps SQLite from preferring another.
	category := `category = ?`
	switch {
	case grams != nil:
		from = `search CROSS JOIN documents ON documents.id = search.rowid`
		where(true, `search MATCH ?`, strings.Join(grams, " "))
	case f.Pending && f.IDs == nil: // a whole fleet may have drafts
		from = `documents INDEXED BY documents_pending`
	case f.Temporary:
		from = `documents INDEXED BY documents_temporary`
	case f.picks():
		category = `+category = ?`
	case f.join != "" && f.Order == Unsorted && f.scans(): // both tables are then read from end to end, each page once
		from = `documents NOT INDEXED`
	}
	at := cmp.Or(f.At, time.Now()).UnixMicro()
	where(f.Category != 0, category, int(f.Category))
	where(f.Category == Users && f.Kind == "" && !f.EveryService, leadsItsUser())
	where(f.Kind != "", `+kind = ?`, string(f.Kind))
	where(f.Temporary, `temporary`)
	where(f.Pending, `state != 'synced'`)
	where(f.State != "", `state = ?`, string(f.State))
	where(f.Organisation != "", `organisation = ? COLLATE NOCASE`, f.Organisation)
	where(f.ParticipantType != "", `participant_type = ? COLLATE NOCASE`, f.ParticipantType)
	where(f.Permission != "", `+documents.id IN (SELECT document FROM grants WHERE starts <= ? AND ? < ends
		AND rights IN (SELECT id FROM rights WHERE instr(names, ?) > 0))`, at, at, " "+f.Permission+" ")
	where(f.IDs != nil, `ident_key IN (SELECT value FROM json_each(?))`, keysOf(f.IDs))
	where(f.Tying != nil, `documents.id IN (SELECT document FROM ties WHERE ident_key IN (SELECT value FROM json_each(?)))`, keysOf(f.Tying))
	where(f.Mentioning != "", `documents.id IN (SELECT rowid FROM mentions WHERE mentions MATCH ?)`, `"`+mentionToken(f.Mentioning)+`"`)
	where(f.namePrefix != "", `sort_key >= ? AND sort_key < ?`, f.namePrefix, f.namePrefix+"\U0010ffff")
	where(f.belowID != 0, `documents.id >= ? AND documents.id < ?`, f.fromID, f.belowID)
	if f.Limit == 0 {
		f.Limit = -1
	}
	query := `SELECT ` + columns + ` FROM ` + from + ` ` + f.join + ` WHERE ` + strings.Join(conditions, " AND ")
	return query + f.orderClause() + ` LIMIT ? OFFSET ?`, append(args, f.Limit, f.Offset)
}

// List returns the documents that a filter selects.
func (w *Workspace) List(ctx context.Context, filter Filter) ([]Entry, error) {
	query, args := filter.query(entryColumns)
	rows, err := w.reader.QueryContext(ctx, query, args...)
	entries, err := collect(rows, err, scanEntry)
	return entries, w.wrapFileError(err)
}

// Count returns how many documents a filter selects.
func (w *Workspace) Count(ctx context.Context, filter Filter) (n int, err error) {
	filter.Order, filter.Offset, filter.Limit = Unsorted, 0, 0
	query, args := filter.query(`count(*)`)
	err = w.reader.QueryRowContext(ctx, query, args...).Scan(&n)
	return n, w.wrapFileError(err)
}

// FilterChoices returns the organisations and the participant types that profiles have.
func (w *Workspace) FilterChoices(ctx context.Context) (organisations, roles []string, err error) {
	for column, into := range map[string]*[]string{"organisation": &organisations, "participant_type": &roles} {
		query := `SELECT DISTINCT ` + column + ` FROM documents WHERE +category = ? AND head != 0 AND ` + column + ` != '' ORDER BY 1 LIMIT 500`
		rows, err := w.reader.QueryContext(ctx, query, int(Users))
		if *into, err = collect(rows, err, scanOne[string]); err != nil {
			return nil, nil, w.wrapFileError(err)
		}
	}
	return organisations, roles, nil
}

// Refs returns the references of entries.
func Refs(entries []Entry) []model.Ref {
	refs := make([]model.Ref, len(entries))
	for i, e := range entries {
		refs[i] = e.Ref
	}
	return refs
}
