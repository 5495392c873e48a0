package model_test

import (
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func parse(t testing.TB, xml string) *model.Document {
	t.Helper()
	d, err := model.Parse([]byte(xml))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func field(t testing.TB, d *model.Document, path string) model.Field {
	t.Helper()
	f, err := d.Field(path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func apply(t testing.TB, d *model.Document, edits ...model.Edit) {
	t.Helper()
	if err := d.Apply(edits...); err != nil {
		t.Fatal(err)
	}
}

// edited returns a copy with values set, given as path=value.
func edited(t testing.TB, d *model.Document, assignments ...string) *model.Document {
	t.Helper()
	d = d.Clone()
	for _, assignment := range assignments {
		path, value, _ := strings.Cut(assignment, "=")
		apply(t, d, model.Set{Field: field(t, d, path), Value: value})
	}
	return d
}

func replaced(t testing.TB, d *model.Document, old, with string) *model.Document {
	t.Helper()
	if !strings.Contains(string(d.Bytes()), old) {
		t.Fatalf("no %q in\n%s", old, d.Bytes())
	}
	return parse(t, strings.Replace(string(d.Bytes()), old, with, 1))
}

func find(d *model.Document, words string) (model.Finding, bool) {
	findings := d.Check(model.Ref{})
	i := slices.IndexFunc(findings, func(f model.Finding) bool { return strings.Contains(f.Message, words) })
	if i < 0 {
		return model.Finding{}, false
	}
	return findings[i], true
}

// expect wants a finding. With mend, its fix must make it go away.
func expect(t *testing.T, d *model.Document, severity model.Severity, words string, mend bool) {
	t.Helper()
	finding, ok := find(d, words)
	if !ok || finding.Severity != severity || finding.Line == 0 || mend && finding.Fix == nil {
		t.Fatalf("want the %s %q (fix: %v), got %+v among %v", severity, words, mend, finding, d.Check(model.Ref{}))
	}
	if mend {
		apply(t, d, finding.Fix)
		if again, ok := find(d, words); ok && again.Field.String() == finding.Field.String() {
			t.Fatalf("%q is still there after %q:\n%s", words, finding.Fix, d.Bytes())
		}
	}
}

func want(t *testing.T, d *model.Document, path, value string) {
	t.Helper()
	if got := d.Get(field(t, d, path)).Text; got != value {
		t.Errorf("%s is %q, want %q", path, got, value)
	}
}

func TestTrapsThatSchemasLetThrough(t *testing.T) {
	profile := edited(t, specimen.New(t, model.KindProfile, 18), "allow-regroup=true", "allow-adhoc-group-call=true")
	group := specimen.New(t, model.KindGroup, 18)
	offNetwork := edited(t, group, "off-network-PDN-type=IPv6", "off-network-IP-multicast-address=239.1.1.1")
	members := group.Clone()
	apply(t, members, model.AddAll{List: field(t, group, "list"), IDs: []string{"sip:a@x", "sip:b@x"}})
	for _, c := range []struct {
		doc      *model.Document
		severity model.Severity
		words    string
		mend     bool
	}{
		{replaced(t, profile, "<allow-regroup>true</allow-regroup>", "<allow-regrop>true</allow-regrop>"), model.Warning, "misspelling of “allow-regroup”", true},
		{replaced(t, profile, "<allow-regroup>true</allow-regroup>", "<cp:allow-regroup>true</cp:allow-regroup>"), model.Error, "wrong namespace", true},
		{replaced(t, profile, "<allow-regroup>true</allow-regroup>", "<allow-call-transfer>true</allow-call-transfer>"), model.Warning, "Transfer private calls stands in the wrong place", true},
		{replaced(t, profile, ">true</allow-regroup>", ">yes</allow-regroup>"), model.Error, "cannot be “yes”", true},
		{replaced(t, profile, "<Priority>0<", "<Priority>256<"), model.Error, "from 0 to 255", false},
		{replaced(t, profile, "<DiscoveryGroupID>000000", "<DiscoveryGroupID>0000"), model.Error, "6 hexadecimal digits", false},
		{replaced(t, profile, `<Common index="1">`, "<Common>"), model.Warning, "Index” is missing", true},
		{replaced(t, profile, `XUI-URI="sip:specimen`, `XUI-URI="sip:other`), model.Error, "belongs under", true},
		{replaced(t, profile, "UseCurrentlySelectedGroup", "UsePreConfigured"), model.Warning, "Use one of UseCurrentlySelectedGroup, DedicatedGroup", false},
		{replaced(t, profile, "UseCurrentlySelectedGroup", "DedicatedGroup"), model.Warning, "would reach nobody", false},
		{offNetwork, model.Warning, "is an IPv4 address, but the IP version is IPv6", false},
		{offNetwork, model.Warning, "Layer-2 group ID is missing", false},
		{edited(t, group, "off-network-IP-multicast-address=10.0.0.1"), model.Warning, "no multicast address", false},
		{replaced(t, edited(t, group, "off-network-ProSe-media-PPPP=8"), ">08<", ">09<"), model.Error, "from 1 to 8", false},
		{edited(t, group, "on-network-invite-members=true"), model.Error, "Longest call is missing", false},
		{edited(t, group, "rule[members]/conditions/other-identity=true"), model.Error, "(members only; users whom no other rule names)", false},
		{edited(t, group, "rule[members]/conditions/validity/until=1999-12-31"), model.Warning, "does not end after it starts", false},
		{replaced(t, members, "sip:b@x", "sip:a@x"), model.Error, "more than once", true},
		{replaced(t, group, "<cp:ruleset>", "<mcpttgi:owner>North</mcpttgi:owner><cp:ruleset>"), model.Warning, "directly after the members", true},
		{replaced(t, group, "</list-service>", `<v:x xmlns:v="urn:v" oxe:must-understand="true"/></list-service>`), model.Warning, "must-understand", false},
		{replaced(t, group, "</group>", `<list-service uri="sip:second@x"/></group>`), model.Error, "more than once", false},
		{replaced(t, group, "urn:oma:xml:poc:list-service", "urn:oma:xml:poc:listservice"), model.Error, "looks like a group", false},
	} {
		expect(t, c.doc, c.severity, c.words, c.mend)
	}
}

func TestEachPhraseOfTheServiceConstraints(t *testing.T) {
	base := edited(t, specimen.New(t, model.KindService, 18), "min-length-alias=4", "on-network/hang-time-warning=5", "default-prose-per-packet-priority/mcptt-private-call-media=3")
	if findings := base.Check(model.Ref{}); len(findings) > 0 {
		t.Fatal(findings)
	}
	const root = `<service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0">`
	// The phrases for a wrong application ID and an unknown domain need a server; the practice server's tests cover them.
	for _, c := range []struct {
		phrase string
		doc    *model.Document
	}{
		{"mandatory element is missing", parse(t, root+"</service-configuration-info>")},
		{"mandatory element is missing", parse(t, root+`<service-configuration-params domain="a.org"/></service-configuration-info>`)},
		{"semantic error", replaced(t, base, "<common>", "<common/><common>")},
		{"semantic error", edited(t, base, "emergency-resource-priority/resource-priority-priority=1")},
		{"semantic error", replaced(t, base, ">mcpttp<", ">ets<")},
		{"syntactically incorrect domain name", replaced(t, base, "example.org", "-bad_.org")},
		{"element value out of range", replaced(t, base, "alias>4<", "alias>256<")},
		{"element value out of range", replaced(t, base, "media>3<", "media>9<")},
		{"invalid format for duration", replaced(t, base, "PT5S", "P1D")},
		{"invalid value for duration", replaced(t, base, "PT5S", "-PT5S")},
		{"duplicate attribute or element received", replaced(t, base, "</common>", "<min-length-alias>5</min-length-alias></common>")},
	} {
		if findings := c.doc.Check(model.Ref{}); len(findings) != 1 || findings[0].Phrase != c.phrase {
			t.Errorf("want %q, got %+v", c.phrase, findings)
		}
	}
}

func TestTheOtherReleasesFormIsAWarningWithAFix(t *testing.T) {
	for _, kind := range specimen.Kinds {
		if len(specimen.Releases(kind)) == 1 {
			continue
		}
		for i, release := range releases {
			d, other := specimen.New(t, kind, release), releases[1-i]
			if kind == model.KindProfile {
				apply(t, d, model.Add{List: field(t, d, "MigratablePartnerMCPTTSystemInfo"), ID: "sip:partner.example.org"})
			}
			d.SetRelease(other)
			expect(t, d, model.Warning, "is written as Release", true)
			if _, left := find(d, "Release"); left || len(model.AddedErrors(nil, d.Check(model.Ref{}))) > 0 {
				t.Errorf("%s: %v", kind, d.Check(model.Ref{}))
			}
			t.Run("xmllint", func(t *testing.T) {
				if complaint := reference.Validate(t, int(other), d.Bytes())[0]; complaint != "" {
					t.Error(complaint)
				}
			})
		}
	}
}

func TestOnlyAddedErrorsBlock(t *testing.T) {
	base := replaced(t, specimen.New(t, model.KindGroup, 18), "<list-service ", `<list-service etag="7" `)
	harmless, harmful := edited(t, base, "owner=North"), edited(t, base, "on-network-invite-members=true")
	for doc, count := range map[*model.Document]int{harmless: 0, harmful: 1} {
		if got := model.AddedErrors(base.Check(model.Ref{}), doc.Check(model.Ref{})); len(got) != count {
			t.Errorf("want %d added errors, got %v", count, got)
		}
	}
}

func TestDialectsReadAsDescribed(t *testing.T) {
	open := func(name string) *model.Document {
		return parse(t, string(reference.Read(t, "samples", "dialects", name+".xml")))
	}
	d := open("group-one-line")
	want(t, d, "on-network-hang-timer", "PT0S")
	want(t, d, "allow-MCPTT-emergency-call", "true")
	if errors := model.AddedErrors(nil, d.Check(model.Ref{})); len(d.Keys(field(t, d, "list"))) != 3 || !d.Serves(model.MCPTT) || len(errors) != 2 {
		t.Errorf("group-one-line: %v", errors)
	}
	expect(t, d, model.Error, "“etag”", false)
	expect(t, d, model.Error, "“public”", false)

	d = open("group-text-in-flag")
	want(t, d, "list-service/require-multicast-floor-control-signalling", "false")
	expect(t, d, model.Error, "shown here as off", true)

	d = open("profile-repeated-index")
	want(t, d, "MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation/entry", "")
	want(t, d, "allow-private-call", "true")
	if len(d.Keys(field(t, d, "FunctionalAliasList"))) != 2 || field(t, d, "handset-menu-password").Row().Display("0000") != model.Mask {
		t.Error("profile-repeated-index: aliases or password")
	}
	expect(t, d, model.Warning, "matches nobody", true)
	want(t, d, "allow-private-call", "true")
	if !strings.Contains(string(d.Bytes()), "<cp:identity><cp:one ") {
		t.Errorf("%s", d.Bytes())
	}

	d = open("profile-misplaced")
	want(t, d, "Priority", "12")
	expect(t, d, model.Error, "User priority stands in the wrong place", true)
	want(t, d, "Priority", "12")
	if must(d.Ref()).ID != "sip:unit-22@example.org" {
		t.Error("profile-misplaced: address")
	}

	d = open("service-params-in-anyext")
	want(t, d, "on-network/private-call/hang-time", "PT90S")
	for _, words := range []string{"“mcpttp.7”", "Emergency priority (7) is below", "Floor control timers and counters” is missing"} {
		expect(t, d, model.Error, words, false)
	}
	d = edited(t, d, "min-length-alias=5")
	if strings.Count(string(d.Bytes()), "<service-configuration-params") != 1 {
		t.Errorf("edited elsewhere:\n%s", d.Bytes())
	}
	expect(t, d, model.Error, "counters” is missing", true)
	expect(t, d, model.Error, "wrong place", true)

	d = open("profile-prefixed")
	want(t, d, "Status", "true")
	want(t, d, "MCPTTUserID/display-name", "Unit <23>")
	want(t, d, "allow-regroup", "true")

	d = open("profile-parallel-lists")
	apply(t, d, model.Remove{List: field(t, d, "OnNetwork/MCPTTGroupInfo"), IDs: []string{"sip:north@example.org"}})
	for range 2 {
		const south = "OnNetwork/MCPTTGroupInfo/entry[sip:south@example.org]/"
		want(t, d, south+"GroupServerInfo/GMS-Serv-Id", "https://gms-south.example.org")
		want(t, d, south+"RelativePresentationPriority", "3")
		if d.HasParallelLists() {
			expect(t, d, model.Error, "separate lists", true)
		}
	}

	d = open("profile-speed-beside-shape")
	for range 2 {
		if area := d.Areas(d.Table().Root())[0]; *area.Speed != (model.Limits{Max: 30}) {
			t.Errorf("speed %v", area.Speed)
		}
		if _, ok := find(d, "beside the shape"); ok {
			expect(t, d, model.Error, "beside the shape", true)
		}
	}
	if complaint := reference.Validate(t, 18, d.Bytes())[0]; complaint != "" {
		t.Error(complaint)
	}
}

func must[T comparable](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func FuzzCheck(f *testing.F) {
	for _, kind := range specimen.Kinds {
		f.Add(specimen.New(f, kind, 18).Bytes())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := model.Parse(data)
		if err != nil {
			return
		}
		for _, finding := range d.Check(model.Ref{}) {
			if mended := d.Clone(); finding.Fix != nil && mended.Apply(finding.Fix) == nil {
				model.Diff(d, parse(t, string(mended.Bytes())))
			}
		}
	})
}
