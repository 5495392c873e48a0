package model_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func document(t *testing.T, name string) *model.Document {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "documents", name+".xml"))
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(data))
}

func TestEveryAddressHasOneDOCAndItsSelectorStillReads(t *testing.T) {
	for text, selector := range map[string]string{
		"mcvideo-profile:sip:a@x#2":    "org.3gpp.mcvideo.user-profile/users/sip:a@x/mcvideo-user-profile-2.xml",
		"location:sip:a@x#1":           "org.3gpp.mcs.location-user-config/users/sip:a@x/location-user-config-1.xml",
		"mcdata-service":               "org.3gpp.mcdata.service-config/global/mcdata-service-config.xml",
		"ue:example.org":               "org.3gpp.mcptt.ue-config/users/sip:example.org/example.org",
		"ue:sip:a@x":                   "org.3gpp.mcptt.ue-config/users/sip:a@x/mcptt-ue-configuration.xml",
		"mcdata-ue:sip:a@x#urn:uuid:1": "org.3gpp.mcdata.ue-config/users/sip:a@x/urn:uuid:1",
		"ue-init:urn:uuid:1":           "org.3gpp.mcptt.ue-init-config/users/sip:urn:uuid:1/urn:uuid:1",
		"ue-init:sip:admin@x":          "org.3gpp.mcptt.ue-init-config/users/sip:admin@x/DEFAULT-MCPTT-INITIAL-UE.xml",
		"ue-init:sip:admin@x#cars":     "org.3gpp.mcptt.ue-init-config/users/sip:admin@x/cars",
	} {
		ref, err := model.ParseRef(text)
		same, _ := model.ParseRef(selector)
		if err != nil || ref.String() != text || ref.Selector("") != selector || same != ref {
			t.Errorf("%s is %#v at %s, and its selector %#v: %v", text, ref, ref.Selector(""), same, err)
		}
	}
	for _, ref := range []model.Ref{{Kind: model.KindUE, ID: "sip:a#b@x", Device: "c#d"}, {Kind: model.KindUEInit, Device: "sip:a@x"}} {
		if again, err := model.ParseRef(ref.String()); err != nil || again != ref {
			t.Errorf("%#v comes back as %#v: %v", ref, again, err)
		}
	}
}

func TestMastersOfOneDomainHaveTheirOwnAddresses(t *testing.T) {
	var got []string
	for _, name := range []string{"master-handhelds", "master-vehicles", "video-ue-1", "video-ue-2"} {
		ref, _ := document(t, name).Ref()
		got = append(got, ref.String())
	}
	want := []string{
		"ue:handhelds-00200200-000007", "ue:vehicle-radios-00100100-000007",
		"mcvideo-ue:urn:gsma:imei:00000000-000001-0", "mcvideo-ue:urn:gsma:imei:00000000-000002-0",
	}
	if !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestEveryProfileCarriesTheMarksThatMembershipNeeds(t *testing.T) {
	const north, south = "sip:north@example.org", "sip:south@example.org"
	for _, kind := range kinds.InFamily(schema.Profile) {
		for _, m := range []mark.Mark{
			mark.Name, mark.Enabled, mark.Organisation, mark.ParticipantType, mark.Preselected, mark.ImplicitAffiliations, mark.Aliases,
			mark.Callable, mark.Callers, mark.LocationDocument, mark.MayAlert, mark.MayCallEmergency, mark.MayStartAdHoc,
		} {
			if kinds.Field(kind, m).IsZero() {
				t.Errorf("%s has no %s", kind, m)
			}
		}
		d := specimen.New(t, kind, model.Release18)
		fresh, groups := d.Clone(), kinds.Field(kind, mark.Groups)
		apply(t, d, model.Add{List: groups, ID: north}, model.Set{Field: kinds.In(groups.Item(north), mark.ShownName), Value: "North"})
		if change := model.Diff(fresh, d)[0].String(); change != "Groups: added North ("+north+")" {
			t.Errorf("%s: %s", kind, change)
		}
		if d.Apply(model.Add{List: groups, ID: "SIP:north@EXAMPLE.org"}) == nil {
			t.Errorf("%s takes a group twice", kind)
		}
		apply(t, d, model.Redirect{From: north, To: south})
		if keys := d.Keys(groups); !slices.Equal(keys, []string{south}) {
			t.Errorf("%s lists %q", kind, keys)
		}
		apply(t, d, model.Redirect{From: south})
		if !model.Equal(d, fresh) {
			t.Errorf("%s keeps %v", kind, model.Diff(fresh, d))
		}
	}
}

func TestRetiringWhatADocumentNamesLeavesItValid(t *testing.T) {
	for _, kind := range specimen.Kinds {
		d := specimen.Full(t, kind, model.Release19)
		const id = "sip:unit-1@example.org"
		apply(t, d, model.Redirect{From: id})
		if errors := model.AddedErrors(nil, d.Check(model.Ref{})); errors != nil {
			t.Errorf("%s: %s", kind, errors[0].Message)
		}
		if kind != model.KindGroup && slices.Contains(slices.Collect(d.IDs()), id) { // a group keeps what its server wrote
			t.Errorf("%s still names it", kind)
		}
	}
}

func TestTheFirstRankedGroupTakesThePlaceOfTheEmptyOne(t *testing.T) {
	d := specimen.New(t, model.KindUE, model.Release18)
	expect(t, d, model.Warning, "has no ID yet", false)
	ranked := field(t, d, "MCPTT-Group-Priority")
	apply(t, d, model.AddAll{List: ranked, IDs: []string{"sip:a@x", "sip:b@x"}})
	if got := fmt.Sprint(d.Keys(ranked), d.Check(model.Ref{})); got != "[sip:a@x sip:b@x] []" {
		t.Error(got)
	}
}

func TestAnIMEIIsStoredAsAnInstanceID(t *testing.T) {
	d := specimen.New(t, model.KindUE, model.Release18)
	instances := kinds.Field(d.Kind(), mark.DeviceInstances)
	apply(t, d, model.Add{List: instances, ID: "49-015420-323751-8"})
	if got := d.Keys(instances); !slices.Equal(got, []string{"urn:gsma:imei:49015420-323751-0"}) {
		t.Errorf("%q", got)
	}
	expect(t, parse(t, strings.Replace(string(d.Bytes()), "urn:gsma:imei:", "", 1)), model.Warning, "takes no device", false)
}

func TestTheLocationAddressBelongsInCommon(t *testing.T) {
	d := document(t, "location-in-common")
	address := kinds.Field(d.Kind(), mark.LocationDocument)
	if _, found := find(d, "wrong place"); found || d.Get(address).Text != "https://cms.example.org/loc.xml" {
		t.Errorf("%v", d.Check(model.Ref{}))
	}
	const element = "<LocationUserProfileURI>https://cms.example.org/loc.xml</LocationUserProfileURI>"
	text := strings.Replace(string(d.Bytes()), "<anyExt>"+element+"</anyExt>", "", 1)
	moved := parse(t, strings.Replace(text, "<anyExt>", "<anyExt>"+element, 1))
	if moved.Get(address) != d.Get(address) {
		t.Error("it is not read in OnNetwork")
	}
	expect(t, moved, model.Warning, "wrong place", true)
	if !moved.Has(field(t, moved, "Common/anyExt")) || moved.Get(address) != d.Get(address) {
		t.Errorf("after the fix:\n%s", moved.Bytes())
	}
}

func TestADocumentIsCheckedOrSaysThatItIsNot(t *testing.T) {
	expect(t, document(t, "video-bad"), model.Error, "banana", false)
	expect(t, document(t, "xml-no-namespace-group"), model.Error, "urn:oma:xml:poc:list-service", false)
	expect(t, document(t, "xml-wrong-namespace-profile"), model.Error, "urn:example:older-profile:1.0", false)
	expect(t, parse(t, `<service-configuration-info xmlns="urn:3gpp:ns:mcdataServiceConfig:2.0"/>`), model.Error, "mcdataServiceConfig:1.0", false)
	expect(t, parse(t, `<mcdata-UE-configuration xmlns="urn:3gpp:mcdata:mcdataUEConfig:1.0"/>`), model.Warning, "not checked", false)
	expect(t, parse(t, `<v xmlns="urn:example:vendor"/>`), model.Warning, "not checked", false)
}

func TestTheRulesOfTheOtherKinds(t *testing.T) {
	for _, c := range []struct {
		kind     model.Kind
		was, is  string
		severity model.Severity
		message  string
		fix      bool
	}{
		{model.KindUE, ">11</TAC>", ">011</TAC>", model.Warning, "“011”, but this part of an IMEI has exactly 8 digits", true},
		{model.KindUE, ">11</Low-SNR>", ">999999</Low-SNR>", model.Warning, "runs backwards", false},
		{model.KindUE, "N10>2", "N10>5", model.Warning, "from 1 to 4", false},
		{model.KindVideoUE, "Relayed-MCVIDEO-Group>", "Relayed-MCVideo-Group>", model.Error, "misspelling", true},
		{model.KindUEInit, "<key>", "<x509>A</x509><key>", model.Error, "both a certificate and a shared key", false},
		{model.KindUEInit, `User-ID="sip:`, `User-ID="`, model.Error, "which a server refuses", false},
		{model.KindVideoService, "accpeted", "accepted", model.Error, "is spelt “C7-reception-accepted”", true},
		{model.KindVideoService, "priority>15<", "priority>1<", model.Error, "is below imminent peril", false},
		{model.KindDataService, "priority>15<", "priority>1<", model.Error, "is below imminent peril", false},
		{model.KindDataService, "signalling>22<", "signalling>27<", model.Error, "no standard class", false},
		{model.KindDataService, "<default-file-availability>1<", "<default-file-availability>9<", model.Warning, "more than the most", false},
		{model.KindDataProfile, "<User-Info-ID>0000", "<User-Info-ID>", model.Warning, "12 hexadecimal digits", false},
	} {
		t.Run(c.message, func(t *testing.T) {
			text := string(specimen.Full(t, c.kind, model.Release19).Bytes())
			if !strings.Contains(text, c.was) {
				t.Fatalf("the specimen lacks %s", c.was)
			}
			expect(t, parse(t, strings.ReplaceAll(text, c.was, c.is)), c.severity, c.message, c.fix)
		})
	}
}

func TestLocationRulesNameTheOtherParty(t *testing.T) {
	d := specimen.New(t, kinds.Location, model.Release18)
	rule := kinds.Field(d.Kind(), mark.Rules).Item("control")
	apply(t, d, model.Add{List: rule.List(), ID: "control"}, model.Add{List: kinds.In(rule, mark.NamedUsers), ID: "sip:control@x"},
		model.Set{Field: kinds.In(rule, mark.SharesLocation), Value: "true"})
	shares := kinds.Field(d.Kind(), mark.SharesLocation)
	if d.Get(shares).Bool() || !d.Grant(shares, model.Subject{ID: "sip:control@x"}).Bool() {
		t.Error("the location is shared with the wrong people")
	}
	copied, err := model.NewFrom(d, model.Ref{Kind: d.Kind(), ID: "sip:other@example.org", Index: 1})
	if err != nil || bytes.Contains(copied.Bytes(), []byte("specimen")) || !bytes.Contains(copied.Bytes(), []byte("sip:control@x")) {
		t.Errorf("%v:\n%s", err, copied.Bytes())
	}
	apply(t, d, model.Redirect{From: "sip:control@x"})
	if d.Has(rule) {
		t.Error("the rule now shares the location with everybody")
	}
}

func TestKeysAndCredentialsAreMaskedInChanges(t *testing.T) {
	with := func(secret string) *model.Document {
		d := specimen.New(t, model.KindUEInit, model.Release18)
		apply(t, d, model.Set{Field: field(t, d, "key"), Value: secret}, model.Add{List: field(t, d, "anyExt/SNSSAI"), ID: "1"})
		apply(t, d, model.Set{Field: field(t, d, "SNSSAI[1]/credentials/ID"), Value: secret})
		vendor := `<v:dn xmlns:v="urn:v"><v:credentials><v:ID>` + secret + `</v:ID></v:credentials><v:password>` + secret + `</v:password></v:dn></on-network>`
		return parse(t, strings.Replace(string(d.Bytes()), "</on-network>", vendor, 1))
	}
	base, mine, theirs := with("s3cret-1"), with("s3cret-2"), with("s3cret-3")
	_, clashes := model.Merge(base, mine, theirs, nil)
	shown := fmt.Sprint(model.Diff(base, mine), model.Diff(nil, mine), model.Diff(base, nil), clashes)
	if len(clashes) != 4 || strings.Contains(shown, "s3cret") {
		t.Error(shown)
	}
}

func TestASecretIsKnownByItsNameInAnySpelling(t *testing.T) {
	for name, secret := range map[string]bool{
		"apiKey": true, "APIKey": true, "apikey": true, "adminPIN": true, "PINCode": true, "sim-pin2": true, "key-value": true,
		"wifi_psk": true, "passphrase": true, "keypad-lock": false, "key-server": false, "ping": false, "SPIN": false, "monkey": false,
	} {
		text := string(specimen.New(t, model.KindUEInit, model.Release18).Bytes())
		vendor := fmt.Sprintf(`<v:%[1]s xmlns:v="urn:v">s3cret</v:%[1]s></on-network>`, name)
		shown := fmt.Sprint(model.Diff(parse(t, text), parse(t, strings.Replace(text, "</on-network>", vendor, 1))))
		if strings.Contains(shown, model.Mask) != secret || strings.Contains(shown, "s3cret") == secret {
			t.Error(shown)
		}
	}
}
