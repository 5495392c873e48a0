package workspace

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// Rights is a set of permissions, by their element names. Documents that give the same set share one. Nil holds none.
type Rights struct {
	id    int64
	names []string // sorted
	text  string   // as the table of rights has them
}

// Has reports whether the set holds a permission. A zero field is in none.
func (r *Rights) Has(permission model.Field) bool {
	if r == nil || permission.IsZero() {
		return false
	}
	_, found := slices.BinarySearch(r.names, permission.Row().Name)
	return found
}

// Equal reports whether two sets hold the same permissions.
func (r *Rights) Equal(other *Rights) bool {
	return r == other || r != nil && other != nil && r.id == other.id
}

func rightsOf(granted []model.Field) *Rights {
	names := make([]string, len(granted))
	for i, f := range granted {
		names[i] = f.Row().Name
	}
	key := strings.Join(names, " ")
	knownRights.Lock()
	defer knownRights.Unlock()
	if r := knownRights.sets[key]; r != nil {
		return r
	}
	slices.Sort(names)
	r := &Rights{names: slices.Compact(names)}
	r.text = " " + strings.Join(r.names, " ") + " "
	digest := sha256.Sum256([]byte(r.text))
	r.id = int64(binary.BigEndian.Uint64(digest[:]) >> 1)
	if len(knownRights.sets) == mostKnownRights {
		clear(knownRights.sets)
	}
	knownRights.sets[key] = r
	return r
}

// knownRights lets a fleet's documents share the few sets that they give.
var knownRights = struct {
	sync.Mutex
	sets map[string]*Rights
}{sets: map[string]*Rights{}}

const mostKnownRights = 1000

// grant is what a document's rules give somebody from a time on, until their next grant.
// Keeping every period, and not the present one alone, keeps the index true as time passes.
type grant struct {
	who    string // an ID's key, or "" for all whom the rules do not single out
	starts int64  // microseconds since 1970
	rights *Rights
}

// towardsAnybody is the who of what a document allows towards at least somebody, where its rules name the other party.
const towardsAnybody = "*"

const sinceEver, forEver = math.MinInt64, math.MaxInt64

// Permissions returns the permissions that a kind's rules can give, in the table's order.
func Permissions(kind model.Kind) []model.Field {
	table := model.TableOf(kind)
	if table == nil {
		return nil
	}
	return slices.DeleteFunc(table.Fields(), func(f model.Field) bool { return f.Row().Type != model.Permission })
}

// grantsOf evaluates a document's rules for everybody whom they tell apart, at every time at which they change.
// The grants are in the order of who and starts.
func grantsOf(doc *model.Document) (grants []grant) {
	kind := kinds.Of(doc.Kind())
	subjects := map[string]model.Subject{"": {Member: kind.Scope == schema.Group}}
	if kind.Scope == schema.Group || kind.RulesNameOthers {
		ids, domains := doc.SingledOut()
		for _, domain := range domains {
			ids = append(ids, sipid.AnybodyOf(domain))
		}
		for _, id := range ids {
			subjects[sipid.Key(id)] = model.Subject{ID: id, Member: kind.Scope == schema.Group}
		}
	} else if own, err := doc.Ref(); err == nil {
		subjects[""] = model.Subject{ID: own.ID}
	}
	granted := func(who string, at time.Time) (fields []model.Field) {
		if who != towardsAnybody {
			return doc.GrantedAt(subjects[who], at)
		}
		for _, subject := range subjects {
			fields = append(fields, doc.GrantedAt(subject, at)...)
		}
		return fields
	}
	if kind.RulesNameOthers {
		subjects[towardsAnybody] = model.Subject{}
	}
	times := doc.RuleTimes()
	for _, who := range slices.Sorted(maps.Keys(subjects)) {
		grants = append(grants, grant{who, sinceEver, rightsOf(granted(who, time.Time{}))})
		for _, at := range times {
			next := grant{who, at.UnixMicro(), rightsOf(granted(who, at))}
			if !next.rights.Equal(grants[len(grants)-1].rights) {
				grants = append(grants, next)
			}
		}
	}
	return grants
}

// Rights returns what the profile's user, or an ordinary member of the group, may do at a time.
func (f *Facts) Rights(at time.Time) *Rights { return f.granted("", at) }

// RightsOf returns what a group's rules give one of its members at a time, or what a location document says of another user.
func (f *Facts) RightsOf(id string, at time.Time) *Rights {
	if len(f.grants) > 0 && f.grants[len(f.grants)-1].who != "" {
		for _, who := range []string{sipid.Key(id), sipid.AnybodyOf(sipid.Domain(id))} {
			if rights := f.granted(who, at); rights != nil {
				return rights
			}
		}
	}
	return f.Rights(at)
}

func (f *Facts) granted(who string, at time.Time) (rights *Rights) {
	first, _ := slices.BinarySearchFunc(f.grants, who, func(g grant, who string) int { return strings.Compare(g.who, who) })
	for _, g := range f.grants[first:] {
		if g.who != who || g.starts > at.UnixMicro() {
			break
		}
		rights = g.rights
	}
	return rights
}

func (tx *Tx) indexGrants(document int64, grants []grant) error {
	filtered := "" // whose rights a filter goes by
	if slices.ContainsFunc(grants, func(g grant) bool { return g.who == towardsAnybody }) {
		filtered = towardsAnybody
	}
	for i, g := range grants {
		err := tx.exec(`INSERT OR IGNORE INTO rights VALUES (?, ?)`, g.rights.id, g.rights.text)
		if err == nil && g.starts != sinceEver {
			err = tx.exec(`INSERT OR IGNORE INTO rule_times VALUES (?)`, g.starts)
		}
		if err == nil && g.who == filtered {
			ends := int64(forEver)
			if i+1 < len(grants) && grants[i+1].who == filtered {
				ends = grants[i+1].starts
			}
			err = tx.exec(`INSERT OR REPLACE INTO grants VALUES (?, ?, ?, ?)`, document, g.starts, ends, g.rights.id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// sharedRights are the sets that some facts refer to, while they are read.
type sharedRights map[int64]*Rights

func (s sharedRights) get(id int64) *Rights {
	if s[id] == nil {
		s[id] = &Rights{id: id}
	}
	return s[id]
}

// fill reads the names in each set.
func (s sharedRights) fill(ctx context.Context, q querier) error {
	if len(s) == 0 {
		return nil
	}
	ids, _ := json.Marshal(slices.Collect(maps.Keys(s))) // plain numbers
	rows, err := q.QueryContext(ctx, `SELECT id, names FROM rights WHERE id IN (SELECT value FROM json_each(?))`, string(ids))
	found, err := collect(rows, err, func(rows *sql.Rows) (r Rights, err error) {
		err = rows.Scan(&r.id, &r.text)
		r.names = strings.Fields(r.text)
		return r, err
	})
	for _, r := range found {
		*s[r.id] = r
	}
	return err
}
