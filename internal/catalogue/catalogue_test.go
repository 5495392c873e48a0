package catalogue

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"mcadmin/model/geo"
)

// computer is one colleague's store. Its parts go through their bytes, as in a workspace.
type computer struct {
	author string
	parts  map[PartName][]byte
	held   []string
}

func newComputer(author string) *computer {
	return &computer{author: author, parts: map[PartName][]byte{}}
}

func (c *computer) Part(name PartName) (*Part, error) {
	if c.parts[name] == nil {
		return nil, nil
	}
	return ParsePart(c.parts[name])
}

func (c *computer) Holds(id string) (bool, error) { return slices.Contains(c.held, id), nil }

var noon = time.Date(2030, 6, 1, 12, 0, 0, 0, time.UTC)

func (c *computer) at(t testing.TB, minute int, use func(*Catalogue)) {
	t.Helper()
	team := Open(c, c.author, noon.Add(time.Duration(minute)*time.Minute))
	use(team)
	if team.Err() != nil {
		t.Fatal(team.Err())
	}
	for name, part := range team.Changed() {
		c.parts[name] = part.Bytes()
	}
}

func (c *computer) look() *Catalogue { return Open(c, "", noon) }

func (c *computer) export() []byte { return c.look().Export() }

func (c *computer) take(t testing.TB, files ...[]byte) (news News) {
	t.Helper()
	for _, data := range files {
		file, err := Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		c.at(t, 0, func(team *Catalogue) { news = team.Merge(file) })
	}
	return news
}

// undoing runs a change, and returns its undo.
func (c *computer) undoing(t *testing.T, change func()) (undo func()) {
	before := &computer{parts: maps.Clone(c.parts)}
	change()
	after := &computer{parts: maps.Clone(c.parts)}
	return func() {
		c.at(t, 0, func(team *Catalogue) {
			for name := range after.parts {
				team.Reverse(name, before.look().part(name), after.look().part(name))
			}
		})
	}
}

func setting(path, value string) Term {
	return Term{Sort: Setting, Kind: "profile", Path: path, Value: value}
}

var awkwardTexts = []string{"", "Löschzug <9> & \"co\"", "two\nlines\r\tand ]]>", " 消防 "}

func doSomething(r *rand.Rand, team *Catalogue) {
	name := []string{"Crew", "crew", "Medic"}[r.IntN(3)]
	id := func() string { return fmt.Sprintf("sip:e%d@%s", r.IntN(4), []string{"x", "X"}[r.IntN(2)]) }
	text := awkwardTexts[r.IntN(len(awkwardTexts))]
	requests := append(team.Requests(), Request{ID: "unknown"})
	switch r.IntN(12) {
	case 0, 1:
		role, _ := team.Role(name)
		team.SetRole(Role{name, append(role.Terms, setting("list["+id()+"]/a", text), Term{Sort: Group, ID: id()})})
	case 2:
		team.RemoveRole(name)
	case 3:
		role, _ := team.Role(name)
		team.Hold(Holding{Role: name, User: id(), Since: team.Now(), Edition: team.KeepEdition(role), Profiles: []int{r.IntN(3)}})
	case 4:
		team.Release(name, id())
	case 5:
		team.SetPlace(Place{Name: name, Shapes: []geo.Shape{{Arc: geo.Arc{Radius: r.Int64N(9)}}, {Corners: make([]geo.Code, 3)}}})
	case 6:
		team.RemovePlace(name)
	case 7:
		standings := []Standing{{Rights: "a b", Members: []string{id()}, Outsiders: []string{Anybody}}}
		team.AddSignOff(SignOff{ID: fmt.Sprint(r.Int()), Group: id(), Signature: team.Sign(), Note: text, Standings: standings})
	case 8:
		team.AddRequest(Request{ID: fmt.Sprint(r.Int()), Wish: WishRemove, Group: id(), User: id(), Signature: team.Sign(), Reason: text})
	case 9:
		team.AddAnswer(Answer{Request: requests[r.IntN(len(requests))].ID, Accepted: r.IntN(2) == 0, Signature: team.Sign(), Reason: text})
	case 10:
		team.WithdrawRequest(requests[r.IntN(len(requests))].ID)
	default:
		team.ChangeID(id(), []string{"", id()}[r.IntN(2)])
	}
}

// busyTeam returns the files of three colleagues whose clocks disagree, and who have now and then exchanged them.
func busyTeam(t testing.TB, seed uint64) [][]byte {
	r := rand.New(rand.NewPCG(seed, 13))
	all := []*computer{newComputer("North"), newComputer("South"), newComputer("North")}
	for range 50 {
		c := all[r.IntN(3)]
		if r.IntN(8) == 0 {
			c.take(t, all[r.IntN(3)].export())
		}
		c.at(t, r.IntN(3), func(team *Catalogue) { doSomething(r, team) })
	}
	return [][]byte{all[0].export(), all[1].export(), all[2].export()}
}

func TestMergingIsRepeatableIndependentOfOrderAndDropsNothing(t *testing.T) {
	merged := func(files ...[]byte) []byte {
		c := newComputer("Control")
		c.take(t, files...)
		return c.export()
	}
	for seed := range uint64(25) {
		files := busyTeam(t, seed)
		a, b, c := files[0], files[1], files[2]
		want := merged(a, b, c)
		for i, order := range [][][]byte{{a, c, b}, {b, a, c}, {b, c, a}, {c, a, b}, {c, b, a}, {a, b, a, c, b, want}, {a, merged(c, b)}} {
			if !bytes.Equal(merged(order...), want) {
				t.Fatalf("seed %d: order %d gives another catalogue", seed, i)
			}
		}
		whole, _ := Parse(want)
		for _, data := range files {
			file, _ := Parse(data)
			for k, had := range file.whole.entries {
				has := whole.whole.entries[k]
				if has.fact == nil || has.time.Before(had.time) {
					t.Fatalf("seed %d: %v is dropped or older", seed, k)
				}
				if k.element == signOffElement && !reflect.DeepEqual(has, had) {
					t.Fatalf("seed %d: a sign-off became %v", seed, has)
				}
			}
		}
	}
}

func TestColleaguesChangeOneRoleSideBySide(t *testing.T) {
	a, b := newComputer("North"), newComputer("South")
	crew := func(terms ...Term) func(*Catalogue) {
		return func(team *Catalogue) { team.SetRole(Role{"Crew", terms}) }
	}
	a.at(t, 0, crew(setting("a", "1"), setting("b", "1"), setting("c", "1")))
	b.take(t, a.export())
	a.at(t, 1, crew(setting("a", "2"), setting("b", "2")))
	b.at(t, 2, crew(setting("a", "1"), setting("b", "3"), setting("c", "1"), setting("d", "1")))
	news := a.take(t, b.export())
	role, _ := a.look().Role("CREW")
	if want := []Term{setting("a", "2"), setting("b", "3"), setting("d", "1")}; !slices.Equal(role.Terms, want) {
		t.Errorf("got %v", role.Terms)
	}
	if news.String() != "New or changed: 1 role." || !slices.Equal(news.Replaced, []string{`A later change by South replaces yours to the role "Crew".`}) {
		t.Errorf("got %+v", news)
	}
}

func TestAnUndoTravelsButThatOfAnImportDoesNot(t *testing.T) {
	a, b := newComputer("North"), newComputer("South")
	undo := a.undoing(t, func() { a.at(t, 5, func(team *Catalogue) { team.SetRole(Role{"Crew", []Term{setting("a", "1")}}) }) })
	undoImport := b.undoing(t, func() { b.take(t, a.export()) })
	undoImport()
	a.take(t, b.export())
	if len(a.look().Roles()) != 1 || len(b.look().Roles()) != 0 {
		t.Fatal("undoing an import must forget the role here and leave it there")
	}
	b.take(t, a.export())
	undo()
	a.take(t, b.export())
	b.take(t, a.export())
	if len(a.look().Roles())+len(b.look().Roles()) != 0 {
		t.Error("an undone role came back")
	}
}

func TestIDsFollowRenamingsAsFarAsTheWorkspaceHasThem(t *testing.T) {
	c := newComputer("North")
	c.at(t, 0, func(team *Catalogue) {
		team.SetRole(Role{"Crew", []Term{setting("target", "sip:a@X"), setting("list[sip:a@x]/b", "1"), {Sort: Group, ID: "sip:g@x"}}})
		team.Hold(Holding{Role: "Crew", User: "sip:a@x", Since: noon})
		team.ChangeID("sip:a@x", "sip:b@[::1]")
		team.ChangeID("sip:g@x", "")
	})
	for held, path := range map[string]string{"sip:b@[::1]": `list[sip:b@\[::1\]]/b`, "sip:a@x": "list[sip:a@x]/b"} {
		c.held = []string{held}
		role, _ := c.look().Role("Crew")
		if !slices.Equal(role.Terms, []Term{setting(path, "1"), setting("target", held)}) {
			t.Errorf("with %s the role is %v", held, role.Terms)
		}
		if len(c.look().Holdings([]string{held})) != 1 || c.look().Since("sip:a@x", noon) != held {
			t.Errorf("%s is not found", held)
		}
	}
}

func TestFilesThatAreRefused(t *testing.T) {
	good := string(busyTeam(t, 1)[0])
	for name, bad := range map[string]struct {
		text string
		want error
	}{
		"empty":        {"", ErrForeign},
		"a profile":    {`<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0"/>`, ErrForeign},
		"a workbook":   {"PK\x03\x04\xff", ErrForeign},
		"newer":        {strings.Replace(good, `format="1"`, `format="2"`, 1), ErrNewer},
		"cut short":    {good[:len(good)/2], ErrDamaged},
		"twice over":   {good + good, ErrDamaged},
		"one letter":   {strings.Replace(good, "North", "Morth", 1), ErrDamaged},
		"an element":   {strings.Replace(good, "</"+rootName, "<other/></"+rootName, 1), ErrDamaged},
		"a late stamp": {strings.Replace(good, `written="2030`, `written="9999`, 1), ErrDamaged},
	} {
		if _, err := Parse([]byte(bad.text)); !errors.Is(err, bad.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAFileAsMailAndEditorsLeaveItReadsTheSame(t *testing.T) {
	good := string(busyTeam(t, 2)[0])
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(good)
	for i, text := range []string{"\ufeff" + good, strings.ReplaceAll(good, "\n", "\r\n"), strings.ReplaceAll(good, "\n  ", "\n\t"), wide} {
		c := newComputer("Control")
		c.take(t, []byte(text))
		if string(c.export()) != good {
			t.Errorf("variant %d reads differently", i)
		}
	}
}

func TestTextThatXMLCannotHoldIsRefused(t *testing.T) {
	team := newComputer("North").look()
	team.SetRole(Role{Name: "Crew\x01"})
	if team.Err() == nil {
		t.Error("a control character was taken")
	}
}

func FuzzParse(f *testing.F) {
	f.Add(busyTeam(f, 3)[0])
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = Parse(data)
		part, _, err := parse(data) // past the checksum, which no mutation would match
		if err != nil {
			return
		}
		c := newComputer("Control")
		c.at(t, 0, func(team *Catalogue) { team.Merge(File{part}) })
		team := c.look()
		team.Roles()
		team.Places()
		team.Holdings(nil)
		if _, err := Parse(team.Export()); err != nil || team.Err() != nil {
			t.Fatalf("what was taken in cannot be read back: %v, %v", err, team.Err())
		}
	})
}
