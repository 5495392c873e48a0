package model

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

const profileStart = `<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy" XUI-URI="sip:engine-4@example.org" user-profile-index="1">`

func parsed(t *testing.T, xml string) *Document {
	t.Helper()
	d, err := Parse([]byte(xml))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func profileWith(t *testing.T, content string) *Document {
	t.Helper()
	return parsed(t, profileStart+content+"</mcptt-user-profile>")
}

func fieldIn(t *testing.T, d *Document, path string) Field {
	t.Helper()
	f, err := d.Field(path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func applied(t *testing.T, d *Document, edits ...Edit) string {
	t.Helper()
	if err := d.Apply(edits...); err != nil {
		t.Fatal(err)
	}
	return string(d.Bytes())
}

func expectValue(t *testing.T, d *Document, path, want string) {
	t.Helper()
	if got := d.Get(fieldIn(t, d, path)).Text; got != want {
		t.Errorf("%s is %q, want %q", path, got, want)
	}
}

func TestAnEditTouchesNothingElse(t *testing.T) {
	const before = "\ufeff<?xml version=\"1.0\"?>\r\n<!-- kept -->\r\n" + profileStart + "\r\n" +
		"\t<Status>true</Status> <!-- why -->\r\n" +
		"\t<v:x xmlns:v=\"urn:v\" note=\"a&#xA;b\"><![CDATA[<&>]]></v:x>\r\n" +
		"</mcptt-user-profile>\r\n"
	d := parsed(t, before)
	if got := applied(t, d, Set{fieldIn(t, d, "Status"), "yes"}); got != before {
		t.Fatalf("setting the value that stands changed the bytes:\n%s", got)
	}
	got := applied(t, d, Set{fieldIn(t, d, "ParticipantType"), "Fire & <rescue>"})
	want := strings.Replace(before, "why -->", "why -->\r\n\t<Common index=\"1\">\r\n\t\t<ParticipantType>Fire &amp; &lt;rescue&gt;</ParticipantType>\r\n\t</Common>", 1)
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUnsetTakesBackTheContainersThatSetMade(t *testing.T) {
	d := profileWith(t, "\n  <Status>true</Status>\n")
	before, f := string(d.Bytes()), fieldIn(t, d, "call-forwarding-no-answer-timeout")
	if got := applied(t, d, Set{f, "1m30s"}); !strings.Contains(got, ">PT90S<") {
		t.Fatal(got)
	}
	if got := applied(t, d, Unset{f}); got != before {
		t.Errorf("got\n%s", got)
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	d := profileWith(t, `<OnNetwork><MCPTTGroupInfo><entry><uri-entry>sip:a@x</uri-entry></entry><entry><uri-entry>sip:b@x</uri-entry></entry></MCPTTGroupInfo></OnNetwork>`)
	before, groups := string(d.Bytes()), fieldIn(t, d, "OnNetwork/MCPTTGroupInfo/entry")
	for _, edit := range []Edit{
		Set{fieldIn(t, d, "Priority"), "256"},
		Set{fieldIn(t, d, "Status"), "maybe"},
		Set{fieldIn(t, d, "Name"), "bell\a"},
		Set{groups.Item("sip:gone@x").At("display-name"), "Gone"},
		Set{groups.Item("sip:a@x").KeyField(), "sip:b@x"},
		Set{groups.At("display-name"), "Which?"},
		Set{TableOf(KindGroup).MustField("owner"), "North"},
		Add{groups, "sip:a@x"},
		AddAll{groups, []string{"sip:c@x", "no scheme"}},
		Remove{groups, []string{"sip:a@x", "sip:gone@x"}},
		Replace{[]byte("<a>")},
		Replace{[]byte("<a/>")},
	} {
		if err := d.Apply(edit); err == nil || string(d.Bytes()) != before {
			t.Errorf("%s: error %v, document\n%s", edit, err, d.Bytes())
		}
	}
}

func TestListEdits(t *testing.T) {
	d := profileWith(t, "")
	list := fieldIn(t, d, "FunctionalAliasList").List()
	applied(t, d, AddAll{list, []string{"sip:a@x", "sip:b@x", "sip:a@x", "sip:c@x"}}, Move{list.Item("sip:c@x"), -5})
	base := d.Clone()
	applied(t, d, SetAll{list, []string{"sip:a@x", "sip:c@x"}, "display-name", "Driver"}, Remove{list, []string{"sip:b@x"}})
	if got := d.Keys(list); !slices.Equal(got, []string{"sip:c@x", "sip:a@x"}) {
		t.Errorf("keys %v", got)
	}
	expectValue(t, d, "FunctionalAliasList/entry[sip:a@x]/display-name", "Driver")
	expectValue(t, d, "FunctionalAliasList/entry[sip:c@x]/@index", "3")
	if got := applied(t, d, Restore{list, base}); got != string(base.Bytes()) {
		t.Errorf("restored as\n%s", got)
	}
	if err := d.Apply(Add{list, "sip:b@x"}); !errors.Is(err, ErrDuplicate) {
		t.Errorf("adding twice gave %v", err)
	}
}

func TestALongListFindsTheRightItemAfterItChanges(t *testing.T) {
	d, err := New(Ref{Kind: KindGroup, ID: "sip:all@x"}, Release18)
	if err != nil {
		t.Fatal(err)
	}
	var ids []string
	for c := 'a'; c <= 'z'; c++ {
		ids = append(ids, "sip:"+string(c)+"1@x", "sip:"+string(c)+"2@x")
	}
	list := fieldIn(t, d, "list").List()
	priority := list.Item("sip:z1@x").At("user-priority")
	applied(t, d, AddAll{list, ids}, Set{priority, "7"}, Remove{list, []string{"sip:z1@x"}})
	if d.Has(priority) {
		t.Error("a removed member is still found")
	}
	expectValue(t, d, "list/entry[sip:z2@x]/@uri", "sip:z2@x")
}

func TestRestoreKeepsNamespacesAcrossDocuments(t *testing.T) {
	from := parsed(t, `<p:mcptt-user-profile xmlns:p="urn:3gpp:mcptt:user-profile:1.0" xmlns="urn:v"><p:Common><p:ParticipantType>Crew</p:ParticipantType><seat>4</seat></p:Common></p:mcptt-user-profile>`)
	d := profileWith(t, "")
	d = parsed(t, applied(t, d, Restore{fieldIn(t, d, "Common"), from}))
	expectValue(t, d, "ParticipantType", "Crew")
	expectValue(t, d, "Common/{urn:v}seat", "4")
}

func TestOtherContentIsListedEditedAndMasked(t *testing.T) {
	d := profileWith(t, `<Common vendor="a"><anyExt><menu-password>1234</menu-password><tone>1</tone><tone>2</tone></anyExt></Common>`)
	var got []string
	for _, n := range d.OtherContent() {
		got = append(got, n.Field.String()+"="+n.Field.Row().Display(n.Value().Text))
	}
	want := []string{"Common/@vendor=a", "Common/anyExt/menu-password=" + Mask, "Common/anyExt/tone=1", "Common/anyExt/tone[2]=2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if xml := applied(t, d, Set{fieldIn(t, d, "tone[2]"), "9"}, Unset{fieldIn(t, d, "tone")}); !strings.Contains(xml, "</menu-password><tone>9</tone></anyExt>") {
		t.Error(xml)
	}
}

func TestParallelListsFollowTheirGroups(t *testing.T) {
	entries := func(ids ...string) string {
		return "<entry><uri-entry>" + strings.Join(ids, "</uri-entry></entry><entry><uri-entry>") + "</uri-entry></entry>"
	}
	d := profileWith(t, `<OnNetwork><MCPTTGroupInfo>`+entries("sip:a@x", "sip:b@x", "sip:c@x")+`</MCPTTGroupInfo><anyExt><GroupServerInfo><GMS-Serv-Id>`+
		entries("https://a", "https://b", "https://c")+`</GMS-Serv-Id></GroupServerInfo></anyExt></OnNetwork>`)
	list := fieldIn(t, d, "OnNetwork/MCPTTGroupInfo/entry")
	server := func(id string) Field { return list.Item(id).At("anyExt/GroupServerInfo/GMS-Serv-Id") }
	applied(t, d, Remove{list, []string{"sip:a@x"}}, Add{list, "sip:d@x"}, Move{list.Item("sip:d@x"), -2}, Set{server("sip:d@x"), "https://d"})
	for _, converted := range []bool{false, true} {
		for _, name := range []string{"b", "c", "d"} {
			if got := d.Get(server("sip:" + name + "@x")).Text; got != "https://"+name {
				t.Errorf("converted %v: group %s has the server %q", converted, name, got)
			}
		}
		if d.HasParallelLists() == converted {
			t.Errorf("converted %v, yet\n%s", converted, d.Bytes())
		}
		applied(t, d, ConvertParallelLists{})
	}
}

func TestTheReleaseChoosesWhereANewElementGoes(t *testing.T) {
	for release, container := range map[Release]string{Release18: "fc-timers-counters", Release19: "R18-fc-timers-counters"} {
		d, err := New(Ref{Kind: KindService, ID: "example.org"}, release)
		if err != nil {
			t.Fatal(err)
		}
		f := fieldIn(t, d, "T25-mbs-conversation")
		applied(t, d, Set{f, "12"})
		d.SetRelease(Release18 + Release19 - release)
		if xml := applied(t, d, Set{f, "13"}); strings.Count(xml, "<T25") != 1 || d.Place(f).Parent().Row().Name != container {
			t.Errorf("release %d:\n%s", release, xml)
		}
		expectValue(t, d, "T25-mbs-conversation", "PT13S")
	}
}

func TestNewFromClearsTheIdentity(t *testing.T) {
	source := profileWith(t, `<Name>Engine 4</Name><Pre-selected-indication/><Common><UserAlias><alias-entry>E4</alias-entry></UserAlias>`+
		`<MCPTTUserID><uri-entry>sip:engine-4@example.org</uri-entry><display-name>Engine 4</display-name></MCPTTUserID><ParticipantType>Crew</ParticipantType></Common>`+
		`<cp:ruleset><cp:rule id="r"><cp:conditions><cp:identity><cp:one id="sip:engine-4@example.org"/></cp:identity></cp:conditions><cp:actions><allow-regroup>true</allow-regroup></cp:actions></cp:rule></cp:ruleset>`)
	want := Ref{Kind: KindProfile, ID: "sip:ladder-2@example.org", Index: 3}
	d, err := NewFrom(source, want)
	if err != nil {
		t.Fatal(err)
	}
	if xml := strings.ToLower(string(d.Bytes())); strings.Contains(xml, "engine") || strings.Contains(xml, ">e4<") || strings.Contains(xml, "pre-selected") {
		t.Error(xml)
	}
	if got, _ := d.Ref(); got != want {
		t.Errorf("address %v", got)
	}
	expectValue(t, d, "ParticipantType", "Crew")
	expectValue(t, d, "allow-regroup", "true")
}
