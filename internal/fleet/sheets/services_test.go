package sheets

import (
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func as(kind model.Kind, user model.Ref) model.Ref {
	user.Kind = kind
	return user
}

func TestEveryDocumentOfAUserIsInTheirRow(t *testing.T) {
	if len(userKinds()) < 4 {
		t.Fatalf("a user has only %v", userKinds())
	}
	for _, kind := range userKinds()[1:] {
		t.Run(string(kind), func(t *testing.T) {
			w, label := station(t), kindLabel(kind)
			if slices.ContainsFunc(users(t, w)[0], func(heading string) bool { return strings.HasPrefix(heading, label) }) {
				t.Error("it has columns though nobody has such a document")
			}
			switches := slices.DeleteFunc(UserSheet.Fields(), func(f *Field) bool {
				return f.kind != kind || !f.field.Row().IsBool() || fx.New(as(kind, e1)).Get(f.field).Bool()
			})
			first, last := switches[0], switches[len(switches)-1]
			fx.Put(t, w, fx.New(as(kind, e1), last.field.String()+"=true"))
			g := users(t, w).set(e1, first.Heading, "yes").set(e2, first.Heading, "yes").set(e3, first.Heading, "no")
			fx.Edit(t, w, as(kind, e1), last.field.String()+"=false")
			accepted(t, w, g.file(t), request{})
			fx.Want(t, w, as(kind, e1), first.field.String(), "true")
			fx.Want(t, w, as(kind, e1), last.field.String(), "false")
			fx.Want(t, w, as(kind, e2), first.field.String(), "true")
			fx.State(t, w, as(kind, e3), workspace.Gone)
		})
	}
}

func TestAVideoGroupIsJoinedFromItsColumnAndLeaversLoseVideoToo(t *testing.T) {
	w, video := station(t), as(model.KindVideoProfile, e3)
	fx.Put(t, w, fx.New(video))
	update(t, w, func(tx *workspace.Tx) error {
		return tx.Edit(south, model.Serve{Enabler: model.EnablerMCVideo, On: true})
	})
	list := []byte("user,Video profile > Groups\n" + e3.ID + ",Fire South\n")
	accepted(t, w, list, request{})
	fx.Want(t, w, video, kinds.Field(video.Kind, mark.Groups).String(), south.ID)
	fx.Want(t, w, south, "list", e3.ID)
	accepted(t, w, []byte("user\n"+e1.ID+"\n"), request{Options: Options{CompleteFor: "Fire", Suspend: func(string) bool { return true }}})
	fx.Want(t, w, video, kinds.Field(video.Kind, mark.Enabled).String(), "false")
}

func TestAUserWithoutVoiceGetsNoVoiceProfileFromAnExport(t *testing.T) {
	w, empty, camera := station(t), fx.Workspace(t), as(model.KindVideoProfile, fx.User("camera"))
	fx.Put(t, w, fx.New(camera))
	file := users(t, w).file(t)
	unchanged(t, w, file, request{})
	unchanged(t, w, file, request{Options: Options{Replace: true}})
	accepted(t, empty, file, request{})
	fx.State(t, empty, camera, workspace.New)
	fx.State(t, empty, fx.User("camera"), workspace.Gone)
}

func TestFullDocumentsOfEveryKindComeBackUnchanged(t *testing.T) {
	w := station(t)
	for _, kind := range append(userKinds(), groupKind()) {
		fx.Put(t, w, specimen.Full(t, kind, 18))
	}
	for _, shape := range []Shape{UserSheet, Roster} {
		unchanged(t, w, exported(t, w, sheet.XLSX, Export{Shape: shape}), request{Options: Options{Replace: true, RemoveOthers: true}})
	}
}

func TestASecretIsMaskedInAnExportAndCanStillBeSet(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, e1, "lmr-technologies+=P25", "technology[P25]/security-information=hunter2")
	field := fx.Must(UserSheet.FindField("technology[P25]/security-information"))
	g := gridOf(exported(t, w, sheet.CSV, Export{Shape: UserSheet, Fields: []*Field{field}}))
	if g[1][2] != model.Mask {
		t.Errorf("%q", g[1])
	}
	unchanged(t, w, g.file(t), request{Options: Options{Replace: true}})
	accepted(t, w, g.set(e1, field.Heading, "hunter3").file(t), request{})
	fx.Want(t, w, e1, "technology[P25]/security-information", "hunter3")
}
