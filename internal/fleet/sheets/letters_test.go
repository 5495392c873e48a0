package sheets

import (
	"bytes"
	"testing"

	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
)

func TestLettersThatACodePageLacksAreNotReplacedByQuestionMarks(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, e1, name+"=구급차 1", "UserAlias+=구급차")
	fx.Edit(t, w, north, memberPath(e1, "display-name=구급차 1"))
	for _, shape := range []Shape{UserSheet, Roster} {
		export := exported(t, w, sheet.CSV, Export{Shape: shape})
		saved := bytes.ReplaceAll(export, []byte("구급차"), []byte("???"))
		unchanged(t, w, saved, request{}).says(t, `"??? 1" has question marks where "구급차 1" has letters`)
	}
	unchanged(t, w, []byte("user,Name\n"+e1.ID+",??? 2\n"), request{}).says(t, "the value is left as it is")
}

func TestQuestionMarksThatReplaceNoLettersGoIn(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, e1, name+"=Süd 1")
	accepted(t, w, []byte("user,Name\n"+e1.ID+",Süd 1?\n"+e2.ID+",??? 2\n"), request{}).says(t, `"??? 2" goes in as it is`)
	fx.Want(t, w, e1, name, "Süd 1?")
	fx.Want(t, w, e2, name, "??? 2")
}
