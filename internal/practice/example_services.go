package practice

import (
	"fmt"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
)

// The example's commanders also have video and data, on the one group that serves them, and control can locate them.

const (
	incidentGroup = "Major Incident"
	locator       = "Fire Control 2"

	// The model codes are of the range that GSMA keeps for tests.
	handheldModel = "00100100"
	vehicleModel  = "00100200"
)

var (
	videoUsers = []string{"Battalion 3", "Battalion 4", "Duty Officer 1", "Sergeant 1", locator}
	dataUsers  = []string{"Battalion 3", "Battalion 4", "Battalion 5", "Duty Officer 1", "Duty Officer 2", locator}
)

// ExampleInAllServices returns the example organisation with its video and data users, their location rules, and its device masters.
func ExampleInAllServices() ([]*model.Document, error) {
	b := newExample()
	b.otherService(model.MCVideo, videoUsers)
	b.otherService(model.MCData, dataUsers)
	b.locations()
	b.devices()
	return b.order, b.err
}

// mean sets the field with a mark, if the document's kind has one.
func (b *builder) mean(doc *model.Document, m mark.Mark, value string) {
	if f := kinds.Field(doc.Kind(), m); !f.IsZero() {
		b.apply(doc, model.Set{Field: f, Value: value})
	}
}

func (b *builder) otherService(service model.Service, users []string) {
	b.create(string(service), model.Ref{Kind: kinds.For(schema.ServiceConfiguration, service), ID: "example.org"})
	group := b.docs[incidentGroup]
	for _, m := range []mark.Mark{mark.MayStartCall, mark.MayCallEmergency, mark.MayCallPeril, mark.MayAlert} {
		if f := kinds.FieldFor(group.Kind(), m, service); !f.IsZero() {
			b.apply(group, model.Set{Field: f, Value: "true"})
		}
	}
	for _, member := range group.Items(kinds.Field(group.Kind(), mark.Members)) {
		b.apply(group, model.Set{Field: kinds.InFor(member.Field, mark.MemberID, service), Value: member.Field.Key()})
	}
	for _, name := range users {
		b.profileIn(service, name)
	}
}

// profileIn gives a user a profile in another service that is like their push-to-talk one.
func (b *builder) profileIn(service model.Service, name string) {
	voice := b.docs[name]
	doc := b.create(name+" "+string(service), model.Ref{Kind: kinds.For(schema.Profile, service), ID: ExampleID(name), Index: 1})
	for _, m := range []mark.Mark{
		mark.Name, mark.Organisation, mark.ParticipantType, mark.MayAlert, mark.MayCallEmergency, mark.MayCallPeril,
		mark.MayCallPrivately, mark.MayCallAnybody, mark.MayBeCalled, mark.MayBeCalledByAny,
	} {
		b.mean(doc, m, voice.Get(kinds.Field(voice.Kind(), m)).Text)
	}
	groups := kinds.Field(doc.Kind(), mark.Groups)
	id := ExampleID(incidentGroup)
	b.apply(doc, model.Add{List: groups, ID: id}, model.Set{Field: kinds.In(groups.Item(id), mark.ShownName), Value: incidentGroup})
	for _, m := range []mark.Mark{mark.EmergencyGroupTarget, mark.PerilTarget, mark.GroupAlertTarget} {
		target := kinds.Field(doc.Kind(), m)
		b.apply(doc, model.Set{Field: target, Value: id}, model.Set{Field: kinds.In(target, mark.TargetChoice), Value: schema.FixedGroup})
	}
}

func (b *builder) locations() {
	var located []string
	for _, name := range slices.DeleteFunc(slices.Clone(dataUsers), func(name string) bool { return name == locator }) {
		b.locationRule(name, "control", mark.SharesLocation, ExampleID(locator))
		located = append(located, ExampleID(name))
	}
	b.locationRule(locator, "commanders", mark.MayLocateUsers, located...)
}

// locationRule gives a user a location document with one rule, which holds towards some others.
func (b *builder) locationRule(user, rule string, permission mark.Mark, others ...string) {
	ref := model.Ref{Kind: kinds.Location, ID: ExampleID(user), Index: 1}
	doc := b.create(user+" location", ref)
	item := kinds.Field(ref.Kind, mark.Rules).Item(rule)
	b.apply(doc,
		model.Add{List: item.List(), ID: rule},
		model.AddAll{List: kinds.In(item, mark.NamedUsers), IDs: others},
		model.Set{Field: kinds.In(item, permission), Value: "true"})
	b.mean(b.docs[user], mark.LocationDocument, "https://cms.example.org"+Root+"/"+ref.Selector(""))
}

func (b *builder) devices() {
	initial := b.create("initial", model.Ref{Kind: model.KindUEInit, Device: "example.org"})
	b.set(initial, "name", "All radios", "HPLMN/@PLMN", "00101", "GMS-URI", "sip:gms@example.org", "group-creation-XUI", "sip:groups@example.org",
		"idms-auth-endpoint", "https://idms.example.org/authorize", "idms-token-endpoint", "https://idms.example.org/token",
		"gms", "https://gms.example.org", "cms", "https://cms.example.org", "kms", "https://kms.example.org",
		"GMS-XCAP-root-URI", "https://gms.example.org"+Root, "CMS-XCAP-root-URI", "https://cms.example.org"+Root,
		"mutual-authentication", "true", "key", "not-a-real-key")
	for _, connection := range []string{"MCPTT", "MC-common-core", "MC-ID"} {
		b.set(initial, "HPLMN/service/"+connection+"-to-con-ref", "mc.example")
	}
	b.master("Handhelds", handheldModel)
	vehicles := b.master("Vehicle radios", vehicleModel)
	serials := fmt.Sprintf("IMEI-range[%s]/SNR-range", vehicleModel)
	b.apply(vehicles, model.Add{List: b.field(vehicles, serials)})
	b.set(vehicles, serials+"[1]/Low-SNR", "000100", serials+"[1]/High-SNR", "000499", "Max-Simul-Call-N4", "6", "Relay-Service", "true")
	relayed := b.add(vehicles, "Relayed-MCPTT-Group", ExampleID("Fireground 1"), "")
	b.apply(vehicles, model.Set{Field: relayed.At("Relay-Service-Code"), Value: "00F001"})
}

func (b *builder) master(name, code string) *model.Document {
	doc := b.create(name, model.Ref{Kind: model.KindUE, Device: name})
	b.add(doc, "IMEI-range", code, "")
	for i, group := range []string{incidentGroup, "All Services"} {
		ranked := b.add(doc, "MCPTT-Group-Priority", ExampleID(group), "")
		b.apply(doc, model.Set{Field: ranked.At("group-priority-hierarchy"), Value: fmt.Sprint(7 - 2*i)})
	}
	return doc
}
