package model

import (
	"errors"
	"strings"
	"testing"
)

func TestShortPaths(t *testing.T) {
	for _, c := range []struct {
		kind        Kind
		short, full string
	}{
		{KindProfile, "allow-regroup", "ruleset/rule/actions/allow-regroup"},
		{KindProfile, "Priority", "Common/MCPTT-group-call/Priority"},
		{KindProfile, "user-profile-index", "@user-profile-index"},
		{KindProfile, "mcptt-user-profile/Status", "Status"},
		{KindProfile, "FunctionalAliasList/entry[sip:a/b@x]/display-name", "OnNetwork/anyExt/FunctionalAliasList/entry[sip:a/b@x]/display-name"},
		{KindGroup, "display-name", "list-service/display-name"},
		{KindGroup, "list/entry[http://[::1]]/user-priority", `list-service/list/entry[http://\[::1\]]/user-priority`},
		{KindService, "adhoc-group-call/hang-time", "service-configuration-params/on-network/anyExt/adhoc-group-call/hang-time"},
	} {
		if f, err := TableOf(c.kind).Field(c.short); err != nil || f.String() != c.full {
			t.Errorf("%s: got %s, %v", c.short, f, err)
		}
	}
}

func TestWrongPathsListCandidates(t *testing.T) {
	for path, candidate := range map[string]string{"alow-regroup": "allow-regroup", "MCPTTGroupInfo": "OffNetwork/MCPTTGroupInfo", "entry[a": "malformed"} {
		_, err := TableOf(KindProfile).Field(path)
		if wrong := (*FieldError)(nil); !errors.As(err, &wrong) || !strings.Contains(err.Error(), candidate) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestEveryFullPathReadsBack(t *testing.T) {
	for _, kind := range []Kind{KindProfile, KindGroup, KindService} {
		for _, f := range TableOf(kind).Fields() {
			if got, err := TableOf(kind).Field(f.String()); err != nil || got.String() != f.String() {
				t.Errorf("%s: got %s, %v", f, got, err)
			}
		}
	}
}

func TestRefs(t *testing.T) {
	for text, want := range map[string]Ref{
		"service":           {Kind: KindService},
		"group:tel:+1555":   {Kind: KindGroup, ID: "tel:+1555"},
		"profile:sip:a@x":   {Kind: KindProfile, ID: "sip:a@x", Index: AnyIndex},
		"profile:sip:a@x#2": {Kind: KindProfile, ID: "sip:a@x", Index: 2},
		"org.3gpp.mcptt.user-profile/users/sip%3Aa%2Fb@x/mcptt-user-profile-7.xml": {Kind: KindProfile, ID: "sip:a/b@x", Index: 7},
		"org.3gpp.mcptt.ue-init-config/users/sip:radio-1/radio-1":                  {Kind: KindUEInit, Device: "radio-1"},
		"com.vendor/global/index": {Kind: KindOther, ID: "com.vendor/global/index"},
	} {
		got, err := ParseRef(text)
		again, _ := ParseRef(got.String())
		if err != nil || got != want || again != want {
			t.Errorf("%s: got %#v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "user:a", "group:", "profile:a#256"} {
		if _, err := ParseRef(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
	if got := (Ref{Kind: KindGroup, ID: ".."}).Selector(""); !strings.HasSuffix(got, "/%2E%2E") {
		t.Errorf("an ID can leave its folder: %s", got)
	}
}

// FuzzFieldPath holds that a path that is accepted reads back as the same field.
func FuzzFieldPath(f *testing.F) {
	for _, seed := range []string{"allow-regroup", "OnNetwork/MCPTTGroupInfo/entry[sip:a][2]/@index", `entry[\]]`, "{urn:v}x", "Corner[3]/Latitude"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, path string) {
		table := TableOf(KindProfile)
		field, err := table.Field(path)
		if err != nil {
			return
		}
		if again, err := table.Field(field.String()); err != nil || again.String() != field.String() {
			t.Fatalf("%q is %q, which reads back as %q (%v)", path, field, again, err)
		}
	})
}
