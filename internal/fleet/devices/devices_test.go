package devices_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestAnIMEIIsReadAsItIsPrinted(t *testing.T) {
	const urn = "urn:gsma:imei:49015420-323751-0"
	for typed, mistyped := range map[string]bool{
		"490154203237518": false, "49-015420-323751-8": false, "49015420 323751": false, "4901542032375107": false,
		urn: false, "<URN:GSMA:IMEI:49015420-323751-0;svn=07>": false, "490154203237519": true,
	} {
		if d, err := devices.Parse(typed); err != nil || d.URN != urn || d.Serial != 323751 || d.Mistyped != mistyped {
			t.Errorf("%s: %+v, %v", typed, d, err)
		}
	}
	for _, typed := range []string{"", "4901542032375", "radio 7", "urn:gsma:imei:123", "sip:a@example.org"} {
		if _, err := devices.Parse(typed); err == nil {
			t.Errorf("%q was read", typed)
		}
	}
}

func create(t *testing.T, w *workspace.Workspace, address string, spans ...devices.Span) {
	t.Helper()
	ref := fx.Must(model.ParseRef(address))
	doc := fx.Must(model.New(ref, model.Release18))
	for _, span := range spans {
		fx.Check(t, doc.Apply(devices.Cover(ref.Kind, span)))
	}
	fx.Check(t, w.Update(t.Context(), "", func(tx *workspace.Tx) error { return tx.Create(workspace.Prepare(ref, doc)) }))
}

func gets(all devices.Configurations, kind model.Kind, imei string, person ...string) string {
	var names []string
	for _, answer := range all.For(fx.Must(devices.Parse(imei)), person...) {
		for _, c := range answer.Gets {
			if answer.Kind == kind {
				names = append(names, c.Ref.String())
			}
		}
	}
	return strings.Join(names, " ")
}

func TestTheClosestConfigurationWins(t *testing.T) {
	w, user := fx.Workspace(t), fx.User("Engine 4")
	fx.Put(t, w, fx.New(user))
	const own = "urn:gsma:imei:00100100-000150-0"
	create(t, w, "ue:all")
	create(t, w, "ue:range", devices.Span{Model: "00100100", First: 100, Last: 199})
	create(t, w, "ue:"+own)
	create(t, w, "ue:"+user.ID)
	create(t, w, "mcvideo-ue:cameras", devices.Span{Model: "00100100", Last: 999999})
	all := fx.Must(devices.Load(t.Context(), w))
	for imei, want := range map[string]string{
		"00100100000099": "ue:all", "00100100000100": "ue:range", "00100100000199": "ue:range", "00100100000200": "ue:all",
		"00100200000100": "ue:all", own: "ue:" + own, "urn:uuid:1": "ue:all",
	} {
		if got := gets(all, model.KindUE, imei); got != want {
			t.Errorf("%s gets %q, want %q", imei, got, want)
		}
	}
	if got := gets(all, model.KindUE, "00100200000100", user.ID); got != "ue:"+user.ID {
		t.Errorf("with its user signed in, it gets %q", got)
	}
	if found := all.Overlaps(); found != nil {
		t.Errorf("overlaps: %v", found)
	}
}

func TestOverlapsAreExactlyWhereADeviceHasTwoMasters(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		var all devices.Configurations
		for i := range 3 {
			c := devices.Configuration{Entry: workspace.Entry{Ref: model.Ref{Kind: model.KindUE, Device: fmt.Sprint(i)}, Head: 1}}
			first := random.IntN(20)
			if random.IntN(3) == 0 {
				c.Selection.Singles = []devices.Device{fx.Must(devices.Parse(fmt.Sprintf("00100100%06d", first)))}
			} else {
				c.Selection.Spans = []devices.Span{{Model: "00100100", First: first, Last: first + random.IntN(8) - 1}}
			}
			all = append(all, c)
		}
		undecided := false
		for serial := range 30 {
			undecided = undecided || strings.Contains(gets(all, model.KindUE, fmt.Sprintf("00100100%06d", serial)), " ")
		}
		if found := all.Overlaps(); (found != nil) != undecided {
			t.Fatalf("%+v: overlaps %v, but a device with two masters: %t", all, found, undecided)
		}
	}
}

func TestAKindWithoutATableStillNamesItsDevices(t *testing.T) {
	doc := fx.Must(model.Parse([]byte(`<mcdata-UE-configuration xmlns="urn:3gpp:mcdata:mcdataUEConfig:1.0" domain="example.org">
		<mcdata-UE-id><IMEI-range><TAC>100100</TAC><SNR>7</SNR></IMEI-range></mcdata-UE-id></mcdata-UE-configuration>`)))
	if got := devices.SelectionOf(doc).String(); got != "00100100-000007" {
		t.Errorf("it is for %s", got)
	}
}

func TestABundleHoldsWhatTheRadioWouldFetch(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.Must(practice.ExampleInAllServices())...)
	user, radio := practice.ExampleID("Battalion 3"), fx.Must(devices.Parse("00100200000123"))
	fx.Edit(t, w, fx.Group("Fire Command"), "on-network-allow-getting-member-list=false")
	bundle := fx.Must(devices.Gather(t.Context(), w, user, radio))
	counts := map[model.Kind]int{}
	var written [][]byte
	for _, item := range bundle.Items {
		counts[item.Ref.Kind]++
		written = append(written, item.XML)
		doc := fx.Must(model.Parse(item.XML))
		switch {
		case item.Ref.Device != "":
			if own, _ := doc.Ref(); own != item.Ref || devices.SelectionOf(doc).String() != radio.String() {
				t.Errorf("%s is not derived for the radio:\n%s", item.Ref, item.XML)
			}
		case item.Ref.Kind == model.KindGroup && strings.Contains(string(item.XML), user) == (item.Ref == fx.Group("Fire Command")):
			t.Errorf("%s has its members wrongly", item.Ref)
		}
	}
	const want = "map[group:8 location:1 mcdata-profile:1 mcdata-service:1 mcvideo-profile:1 mcvideo-service:1 profile:1 service:1 ue:1 ue-init:1]"
	if fmt.Sprint(counts) != want || !slices.ContainsFunc(bundle.Items, func(i devices.Item) bool { return i.Source.Name == "Vehicle radios" }) {
		t.Errorf("the bundle holds %v", counts)
	}
	dir := t.TempDir()
	fx.Check(t, os.WriteFile(filepath.Join(dir, "earlier.xml"), nil, 0o600))
	fx.Check(t, bundle.Write(dir))
	if got := fx.Must(os.ReadDir(dir)); len(got) != len(bundle.Items)+1 {
		t.Errorf("%d files", len(got))
	}
	for _, part := range []string{"No video device configuration", "may not see the members of Fire Command", "keys or passwords", "earlier.xml"} {
		if !strings.Contains(strings.Join(bundle.Notes, "\n"), part) {
			t.Errorf("no note says %q: %q", part, bundle.Notes)
		}
	}
	notes := strings.Join(fx.Must(devices.Gather(t.Context(), w, user, devices.Device{})).Notes, "\n")
	if strings.Contains(notes, "this device") || !strings.Contains(notes, "is for all devices") {
		t.Errorf("without a device: %s", notes)
	}
	create(t, w, "ue:rival", devices.Span{Model: "00100200", First: 123, Last: 123})
	if _, err := devices.Gather(t.Context(), w, user, radio); !errors.Is(err, devices.ErrUndecided) {
		t.Errorf("with two masters: %v", err)
	}
	if _, err := devices.Gather(t.Context(), w, "sip:nobody@example.org", radio); !errors.Is(err, workspace.ErrNotFound) {
		t.Errorf("for nobody: %v", err)
	}
	t.Run("xmllint", func(t *testing.T) {
		if complaints := strings.Join(reference.Validate(t, 18, written...), ""); complaints != "" {
			t.Error(complaints)
		}
	})
}
