package sheets

import (
	"fmt"
	"testing"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const ofFire = "MissionCriticalOrganization=Fire"

func suspending() request {
	return request{Options: Options{CompleteFor: "Fire", Suspend: func(string) bool { return true }}}
}

func TestAHiddenRowThatIsLeftOutIsNotADeletedOne(t *testing.T) {
	w := station(t)
	hidingTheLast := func(text string, options Options) {
		book := fx.Must(sheet.Parse([]byte(text), plaintext.Encoding{}))
		rows := book.Tabs[0].Rows
		rows[len(rows)-1].Hidden = true
		options.SkipHidden = true
		update(t, w, func(tx *workspace.Tx) error {
			_, err := Import(tx, fx.Must(Understand("sheet", book, Choices{Domain: "example.org"})), options)
			return err
		})
	}
	hidingTheLast("user\ne1\ne2\n", suspending().Options)
	fx.Want(t, w, e2, "Status", "true")
	fx.Want(t, w, e3, "Status", "false")
	hidingTheLast("group,member\nFire North,e3\nFire North,e2\n", Options{RemoveOthers: true})
	fx.Want(t, w, north, "list", ids(e2, e3))
}

func TestALeaverWhoIsAnEmergencyTargetIsNamed(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, e1, "PrivateEmergencyAlert/entry/uri-entry="+e3.ID)
	accepted(t, w, []byte("user\n"+e1.ID+"\n"), suspending()).says(t, "the emergency target of others: "+e3.ID+".")
}

func TestACompleteRosterSaysThatItCreatesNoJoiners(t *testing.T) {
	how := request{Options: Options{CompleteFor: "Fire"}}
	how.Domain = "example.org"
	accepted(t, station(t), []byte("group,member\nFire North,e1\nFire North,e9\n"), how).says(t, "creates no joiners")
}

func TestACompleteListOfStrangersIsRefused(t *testing.T) {
	how := suspending()
	how.Domain = "exmaple.org"
	refused(t, station(t), []byte("user\ne1\ne2\ne3\n"), how).says(t, "only new users", e1.ID)
}

func TestABareNameFindsItsUserWhateverItsCapitals(t *testing.T) {
	w, how := station(t), suspending()
	how.Domain = "example.org"
	unchanged(t, w, []byte("user\nE1\nE2@Example.org\ne3\n"), how).says(t, `"E1" is taken for `+e1.ID)
	accepted(t, w, []byte("user\nsip:E1@example.org\n"), request{}).says(t, "is created as a new user")
}

func TestThoseWhoJoinedAfterAnExportAreNotMissingFromIt(t *testing.T) {
	w, joiner := station(t), fx.User("e4")
	g := users(t, w)
	fx.Put(t, w, fx.New(joiner, ofFire))
	unchanged(t, w, g.file(t), suspending()).says(t, "never in this export", joiner.ID)
	accepted(t, w, g.without(e2).without(e3).file(t), suspending())
	fx.Want(t, w, joiner, "Status", "true")
	fx.Want(t, w, e2, "Status", "false")
	fx.Want(t, w, e3, "Status", "false")
}

func TestManyLeaversAndManyJoinersAreAClash(t *testing.T) {
	w := station(t)
	join := func(prefix string) (refs []model.Ref) {
		for i := range 4 {
			refs = append(refs, fx.User(fmt.Sprint(prefix, i)))
			fx.Put(t, w, fx.New(refs[i], ofFire))
		}
		return refs
	}
	leavers := join("old")
	g := users(t, w)
	for _, ref := range leavers {
		g = g.without(ref)
	}
	if o := accepted(t, w, g.file(t), suspending()); o.changed != len(leavers) {
		t.Errorf("%d changed:\n%s", o.changed, o.said)
	}
	join("new")
	refused(t, w, g.file(t), suspending()).says(t, "sip:new0@example.org has no row, but may have joined")
}

func TestValuesThatMayNotDoWhatWasMeantAreNamed(t *testing.T) {
	w := station(t)
	fx.Put(t, w, fx.New(model.Ref{Kind: e1.Kind, ID: e1.ID, Index: 2}))
	accepted(t, w, []byte("user,profile,Status,Organisation,Name\n"+e1.ID+",1,no,FIRE,\n"+e2.ID+",1,no,,NULL\n"), request{}).
		says(t, "still enabled in another: "+e1.ID+". ", `other users have it as "Fire"`, "NULL goes in as text")
}
