package practice_test

import (
	"net/http"
	"strings"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func TestEveryKindIsStoredAndServed(t *testing.T) {
	s := fx.Serve(t, practice.Options{})
	for _, kind := range kinds.WithTables() {
		doc := specimen.New(t, kind, model.Release18)
		selector := fx.Must(doc.Ref()).Selector("")
		if reply := ask(s, "PUT", selector, doc.Bytes()); reply.Code != http.StatusCreated {
			t.Errorf("%s: %d %s", kind, reply.Code, reply.Body)
		}
		if reply := ask(s, "GET", selector, nil); reply.Body.String() != string(doc.Bytes()) {
			t.Errorf("%s comes back as %s", kind, reply.Body)
		}
	}
}

func TestTheOtherKindsAreRefusedAsSpecified(t *testing.T) {
	video := model.Ref{Kind: model.KindVideoProfile, ID: engine.ID, Index: 1}
	second := model.Ref{Kind: model.KindVideoProfile, ID: engine.ID, Index: 2}
	initial := model.Ref{Kind: model.KindUEInit, ID: "sip:admin@example.org", Device: "cars"}
	data := model.Ref{Kind: model.KindDataService, ID: "example.org"}
	s := fx.Serve(t, practice.Options{Domains: []string{"example.org"}}, fx.New(engine), fx.New(video, "Pre-selected-indication=true"))
	const user = "Default-user-profile/@User-ID="
	for _, c := range []struct {
		phrase string
		at     model.Ref
		doc    *model.Document
	}{
		{"pre-selected", second, fx.New(second, "Pre-selected-indication=true")},
		{"belongs under", second, fx.New(video)},
		{"syntactically incorrect User ID URI", initial, fx.New(initial, "Default-user-profile/@user-profile-index=1")},
		{"No MCS User Profile configuration document exists", initial, fx.New(initial, user+"sip:nobody@example.org")},
		{"The user profile index does not identify", initial, fx.New(initial, user+engine.ID, "Default-user-profile/@user-profile-index=2")},
		{"mutual authentication enabled without", initial, fx.New(initial, "mutual-authentication=true")},
		{"mutual authentication enabled with both", initial, fx.New(initial, "mutual-authentication=true", "key=a", "x509=b")},
		{"default file availability not provided", data, without(fx.New(data), "default-file-availability")},
		{"unknown domain name", data, fx.New(data, "@domain=example.com")},
	} {
		if reply := ask(s, "PUT", c.at.Selector(""), c.doc.Bytes()); reply.Code != http.StatusConflict || !strings.Contains(reply.Body.String(), c.phrase) {
			t.Errorf("want %q, got %d %s", c.phrase, reply.Code, reply.Body)
		}
	}
	if reply := ask(s, "PUT", initial.Selector(""), fx.New(initial, user+engine.ID).Bytes()); reply.Code != http.StatusCreated {
		t.Errorf("with a default profile that is there: %d %s", reply.Code, reply.Body)
	}
}

func without(doc *model.Document, path string) *model.Document {
	_ = doc.Apply(model.Unset{Field: doc.Table().MustField(path)}) // the reply shows if it failed
	return doc
}
