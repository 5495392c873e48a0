package practice

import (
	"fmt"
	"slices"
	"strings"

	"mcadmin/model"
	"mcadmin/model/geo"
)

// The example organisation is the fire, ambulance and police service of an invented county, drawn on a real coast.

// ExampleID returns the ID of the example's user or group with a name, such as Engine 4.
func ExampleID(name string) string {
	return "sip:" + strings.ReplaceAll(strings.ToLower(name), " ", "-") + "@example.org"
}

// ExampleUser returns the first profile of the example's user with a call sign.
func ExampleUser(callSign string) model.Ref {
	return model.Ref{Kind: model.KindProfile, ID: ExampleID(callSign), Index: 1}
}

func aliasID(name string) string { return strings.Replace(ExampleID(name), "@", "@roles.", 1) }

type unitKind struct {
	callSign, service, role string
	count                   int
	groups                  []string // besides its service's dispatch group and its district's
}

const (
	responder  = "First responder"
	supervisor = "Supervisor"
	dispatcher = "Dispatcher"
)

var unitKinds = []unitKind{
	{"Engine", "Fire", responder, 30, []string{"Fireground 1", "Fireground 2"}},
	{"Ladder", "Fire", responder, 12, []string{"Fireground 1", "Fireground 3"}},
	{"Rescue", "Fire", responder, 10, []string{"Fireground 2", "Harbour"}},
	{"Hazmat", "Fire", responder, 4, []string{"Hazardous Materials"}},
	{"Battalion", "Fire", supervisor, 6, []string{"Fire Command", "Fireground 1", "Fireground 2", "Fireground 3", "Major Incident"}},
	{"Fire Control", "Fire", dispatcher, 8, []string{"Fire Command", "Hazardous Materials", "Major Incident"}},
	{"Medic", "Ambulance", responder, 40, []string{"Hospital"}},
	{"Helimed", "Ambulance", responder, 4, []string{"Air Ambulance", "Hospital"}},
	{"Duty Officer", "Ambulance", supervisor, 8, []string{"Hospital", "Major Incident"}},
	{"Ambulance Control", "Ambulance", dispatcher, 8, []string{"Air Ambulance", "Hospital", "Major Incident"}},
	{"Patrol", "Police", responder, 40, nil},
	{"Traffic", "Police", responder, 10, []string{"Road Policing"}},
	{"Marine", "Police", responder, 4, []string{"Marine Unit", "Harbour"}},
	{"Sergeant", "Police", supervisor, 8, []string{"Investigations", "Major Incident"}},
	{"Police Control", "Police", dispatcher, 8, []string{"Road Policing", "Marine Unit", "Major Incident"}},
}

var districts = []string{"West", "East", "Island"}

var districtCorners = map[string][]geo.Point{
	"West":   {{Lat: 51.02, Lon: -1.72}, {Lat: 51.04, Lon: -1.33}, {Lat: 50.85, Lon: -1.29}, {Lat: 50.78, Lon: -1.36}, {Lat: 50.72, Lon: -1.58}, {Lat: 50.75, Lon: -1.76}},
	"East":   {{Lat: 51.04, Lon: -1.32}, {Lat: 51.0, Lon: -0.88}, {Lat: 50.78, Lon: -0.86}, {Lat: 50.77, Lon: -1.14}, {Lat: 50.85, Lon: -1.28}},
	"Island": {{Lat: 50.775, Lon: -1.3}, {Lat: 50.74, Lon: -1.1}, {Lat: 50.68, Lon: -1.05}, {Lat: 50.59, Lon: -1.18}, {Lat: 50.565, Lon: -1.31}, {Lat: 50.66, Lon: -1.61}, {Lat: 50.72, Lon: -1.52}},
}

func district(name string) model.Area {
	shape, _ := geo.Polygon(districtCorners[name]) // the tests check the example
	return model.Area{Shape: shape}
}

func sector(lat, lon, radius, start, sweep float64) model.Area {
	return model.Area{Shape: geo.Shape{Arc: geo.Reading{}.Encode(geo.Sector{Centre: geo.Point{Lat: lat, Lon: lon}, Radius: radius, Start: start, Sweep: sweep})}}
}

var permissionsByRole = map[string]string{
	responder: `allow-emergency-group-call allow-emergency-private-call allow-activate-emergency-alert allow-cancel-emergency-alert allow-imminent-peril-call
		allow-private-call allow-private-call-participation allow-manual-commencement allow-to-receive-private-call-from-any-user allow-presence-status
		allow-location-info-when-talking allow-adhoc-group-call-participation allow-offnetwork allow-manual-off-network-switch`,
	supervisor: `allow-cancel-group-emergency allow-cancel-imminent-peril allow-private-call-to-any-user allow-request-presence allow-adhoc-group-call
		allow-query-functional-alias-other-user allow-takeover-functional-alias-other-user allow-regroup allow-call-transfer`,
	dispatcher: `allow-force-auto-answer allow-automatic-commencement allow-revoke-transmit allow-request-affiliated-groups allow-request-to-affiliate-other-users
		allow-emergency-adhoc-group-call allow-merge-adhoc-group-calls allow-to-recv-adhoc-group-call-participants-info allow-call-transfer-to-any-user`,
}

// builder makes documents from paths and values, and keeps the first error.
type builder struct {
	docs   map[string]*model.Document // by name
	order  []*model.Document
	fields map[string]model.Field
	err    error
}

func (b *builder) create(name string, ref model.Ref) *model.Document {
	doc, err := model.New(ref, model.Release18)
	if err != nil {
		panic(err) // the tables are wrong
	}
	b.docs[name] = doc
	b.order = append(b.order, doc)
	return doc
}

func (b *builder) field(doc *model.Document, path string) model.Field {
	key := string(doc.Kind()) + " " + path
	if _, ok := b.fields[key]; !ok {
		b.fields[key] = doc.Table().MustField(path)
	}
	return b.fields[key]
}

func (b *builder) apply(doc *model.Document, edits ...model.Edit) {
	if b.err == nil {
		b.err = doc.Apply(edits...)
	}
}

// set takes paths and values in turn.
func (b *builder) set(doc *model.Document, pairs ...string) {
	for pair := range slices.Chunk(pairs, 2) {
		b.apply(doc, model.Set{Field: b.field(doc, pair[0]), Value: pair[1]})
	}
}

// add puts a named item into a list, unless it is there, and returns it.
func (b *builder) add(doc *model.Document, list, id, name string) model.Field {
	item := b.field(doc, list).List().Item(id)
	b.apply(doc, model.AddAll{List: item.List(), IDs: []string{id}})
	if name != "" {
		b.apply(doc, model.Set{Field: item.At("display-name"), Value: name})
	}
	return item
}

// Example returns the example organisation's push-to-talk documents:
// a service configuration, 25 groups and 200 users, with a few inconsistencies to discover.
func Example() ([]*model.Document, error) {
	b := newExample()
	return b.order, b.err
}

func newExample() *builder {
	b := &builder{docs: map[string]*model.Document{}, fields: map[string]model.Field{}}
	b.set(b.create("service", model.Ref{Kind: model.KindService, ID: "example.org"}),
		"min-length-alias", "4", "on-network/private-call/hang-time", "30", "on-network/transmit-time/time-limit", "60", "on-network/transmit-time/time-warning", "5",
		"on-network/emergency-call/group-time-limit", "30 min", "depth", "10", "max-no-participants", "12", "adhoc-group-call/hang-time", "30")
	for _, kind := range unitKinds {
		for n := 1; n <= kind.count; n++ {
			b.unit(kind, n)
		}
	}
	b.geofences()
	b.oddities()
	return b
}

func (b *builder) unit(kind unitKind, n int) {
	name, home := fmt.Sprint(kind.callSign, " ", n), districts[n%len(districts)]
	id, dispatch, control := ExampleID(name), kind.service+" Dispatch", kind.service+" Control 1"
	doc := b.create(name, ExampleUser(name))
	priority := map[string]string{responder: "10", supervisor: "100", dispatcher: "200"}[kind.role]
	b.set(doc, "MCPTTUserID/display-name", name, "MissionCriticalOrganization", "County "+kind.service, "ParticipantType", kind.role, "Priority", priority, "ProfileName", "On duty", "MaxSimultaneousCallsN6", "2")
	for _, role := range []string{responder, supervisor, dispatcher} {
		for permission := range strings.FieldsSeq(permissionsByRole[role]) {
			b.set(doc, permission, "true")
		}
		if role == kind.role {
			break
		}
	}
	if name == control {
		control = kind.service + " Control 2"
	}
	b.add(doc, "PrivateCallList/PrivateCallURI", ExampleID(control), control)
	for i, target := range model.EmergencyTargets() {
		who, how := dispatch, "DedicatedGroup"
		if i >= 3 {
			who, how = control, "UsePreConfigured"
		}
		b.apply(doc, model.Set{Field: target, Value: ExampleID(who)}, model.Set{Field: target.At("@entry-info"), Value: how})
	}
	for _, group := range append([]string{dispatch, kind.service + " " + home, "All Services"}, kind.groups...) {
		b.add(doc, "OnNetwork/MCPTTGroupInfo", ExampleID(group), group)
		member := b.add(b.group(group, kind.service), "list", id, name)
		b.apply(b.docs[group], model.Set{Field: member.At("user-priority"), Value: priority}, model.Set{Field: member.At("participant-type"), Value: kind.role})
	}
	b.add(doc, "ImplicitAffiliations", ExampleID(dispatch), dispatch)
	if kind.role == supervisor {
		b.alias(name, kind.service+" Commander")
	}
}

func (b *builder) group(name, service string) *model.Document {
	if doc := b.docs[name]; doc != nil {
		return doc
	}
	if slices.Contains([]string{"All Services", "Major Incident", "Harbour"}, name) {
		service = "Joint Services"
	}
	doc := b.create(name, model.Ref{Kind: model.KindGroup, ID: ExampleID(name)})
	b.set(doc, "list-service/display-name", name, "owner", "County "+service, "on-network-invite-members", "true", "on-network-maximum-duration", "1 h", "on-network-hang-timer", "20",
		"list-service/on-network-group-priority", "50", "allow-MCPTT-emergency-call", "true", "allow-imminent-peril-call", "true", "allow-MCPTT-emergency-alert", "true", "on-network-allow-getting-member-list", "true")
	b.add(doc, "preferred-voice-encodings", "AMR-WB", "")
	if number, ok := strings.CutPrefix(name, "Fireground "); ok {
		b.set(doc, "off-network-ProSe-layer-2-group-id", "00F00"+number, "off-network-PDN-type", "IPv4", "off-network-IP-multicast-address", "239.20.0."+number)
		for _, call := range []string{"", "emergency-call-", "imminent-peril-call-"} {
			b.set(doc, "off-network-ProSe-"+call+"signalling-PPPP", "4", "off-network-ProSe-"+call+"media-PPPP", "4")
		}
	}
	return doc
}

// alias gives a user a functional alias, in the profile and in the catalogue.
func (b *builder) alias(user, name string) model.Field {
	service := b.docs["service"]
	entry := b.add(service, "functional-alias-list", aliasID(name), "")
	b.apply(service, model.Set{Field: entry.At("allow-takeover"), Value: "true"}, model.AddAll{List: entry.At("mcptt-user-list"), IDs: []string{ExampleID(user)}})
	return b.add(b.docs[user], "FunctionalAliasList", aliasID(name), name)
}

func (b *builder) geofences() {
	draw := func(user string, item model.Field, path string, area model.Area) {
		b.apply(b.docs[user], model.AddArea{Holder: item.At("anyExt/" + path), Area: area})
	}
	for n := 1; n <= 12; n++ {
		user, home := fmt.Sprint("Medic ", n), districts[n%len(districts)]
		group := b.add(b.docs[user], "OnNetwork/MCPTTGroupInfo", ExampleID("Ambulance "+home), "")
		draw(user, group, "RulesForAffiliation/ListOfLocationCriteria/EnterSpecificArea", district(home))
		draw(user, group, "RulesForDeaffiliation/ListOfLocationCriteria/ExitSpecificArea", district(home))
	}
	for n := 1; n <= 4; n++ {
		marine, helimed := fmt.Sprint("Marine ", n), fmt.Sprint("Helimed ", n)
		harbour, approach := sector(50.8, -1.11, 5000, 0, 360), sector(50.95, -1.357, 9000, 340, 90)
		alias := b.alias(marine, "Harbour Patrol")
		draw(marine, alias, "LocationCriteriaForActivation/EnterSpecificArea", harbour)
		draw(marine, alias, "LocationCriteriaForDeactivation/ExitSpecificArea", harbour)
		approach.Speed = &model.Limits{Min: 40, Max: 300}
		draw(helimed, b.alias(helimed, "Airport Approach"), "LocationCriteriaForActivation/EnterSpecificArea", approach)
	}
	draw("Battalion 2", b.alias("Battalion 2", "Island Commander"), "LocationCriteriaForActivation/EnterSpecificArea", district("Island"))
}

// oddities are what a review of a real fleet turns up.
func (b *builder) oddities() {
	b.apply(b.docs["Engine 4"], model.Unset{Field: b.field(b.docs["Engine 4"], "allow-emergency-group-call")})
	b.apply(b.docs["Engine 7"], model.Remove{List: b.field(b.docs["Engine 7"], "OnNetwork/MCPTTGroupInfo"), IDs: []string{ExampleID("Fireground 2")}})
	b.add(b.docs["Patrol 12"], "OnNetwork/MCPTTGroupInfo", ExampleID("Investigations"), "Investigations")
	b.add(b.docs["Medic 20"], "ImplicitAffiliations", ExampleID("Air Ambulance"), "Air Ambulance")
	b.add(b.docs["Ladder 3"], "FunctionalAliasList", aliasID("Safety Officer"), "Safety Officer")
	b.add(b.docs["Traffic 5"], "UserAlias", "T5", "")
	b.set(b.docs["Air Ambulance"], "on-network-minimum-number-to-start", "15")
	b.set(b.docs["Patrol 40"], "Status", "false")
	b.set(b.docs["Patrol 39"], "PrivateEmergencyAlert/entry", ExampleID("Patrol 40"))
	b.set(b.docs["Police Control 1"], "allow-request-remote-initiated-ambient-listening", "true", "allow-enable-disable-user", "true", "allow-enable-disable-UE", "true")
	b.set(b.docs["Patrol 23"], "allow-request-remote-initiated-ambient-listening", "true")
	b.set(b.docs["Engine 30"], "MCPTTUserID/display-name", "Löschfahrzeug Süd 30")
	b.set(b.docs["Medic 40"], "MCPTTUserID/display-name", "구급차 40")
	b.apply(b.docs["Major Incident"], model.Serve{Enabler: model.EnablerMCVideo, On: true}, model.Serve{Enabler: model.EnablerShortData, On: true})
}
