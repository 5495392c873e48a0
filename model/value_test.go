package model

import "testing"

func TestTypedValues(t *testing.T) {
	const refused = "refused"
	for row, cases := range map[*Row]map[string]string{
		{Type: Duration}: {
			"30 s": "PT30S", "1m30s": "PT90S", "90": "PT90S", "500 ms": "PT0.5S", "1,5 min": "PT90S", "pt1h": "PT3600S", "P30D": "PT2592000S",
			"P0D": "PT0S", "1 h 2 min 0.5 s": "PT3720.5S", "1,500 ms": refused, "1m 30": refused, "-1s": refused, "P1M": refused, "PT": refused, "soon": refused, "": refused,
		},
		{Type: Int, Range: &Range{0, 255}}:          {" 007 ": "7", "255": "255", "256": refused, "-1": refused, "1.0": refused},
		{Type: Bool}:                                {"Yes": "true", "0": "false", "maybe": refused},
		{Type: Hex, Octets: 3}:                      {"0a:1b:2c": "0A1B2C", "0A1B": refused, "xyzxyz": refused},
		{Type: Hex, Octets: 1, Range: &Range{1, 8}}: {"3": "03", "08": "08", "9": refused},
		{Type: URI, Refers: TargetUser}: {
			"sip:순찰@example.org;a=b": "sip:순찰@example.org;a=b", "tel:+1555": "tel:+1555", "https://[::1]:8/a": "https://[::1]:8/a",
			"engine-4": refused, "sip:a b@x": refused, "sip:a%zz@x": refused, "sip:a@x#b#c": refused, "sip:<a>": refused,
		},
		{Type: DateTime}: {"2030-06-01 08:00": "2030-06-01T08:00:00Z", "1/6/2030": refused},
	} {
		for typed, want := range cases {
			got, err := row.Parse(typed)
			if err != nil {
				got = refused
			}
			if got != want {
				t.Errorf("%s %q: got %q (%v), want %q", row.Type, typed, got, err, want)
			}
		}
	}
}

// FuzzDuration holds that a duration reads the same as stored and as displayed.
func FuzzDuration(f *testing.F) {
	for _, seed := range []string{"30 s", "1m30s", "PT0.3S", "P1DT2H", ".5", "1,5 h"} {
		f.Add(seed)
	}
	row := &Row{Type: Duration}
	f.Fuzz(func(t *testing.T, typed string) {
		row.Display(row.read(typed))
		value, err := row.Parse(typed)
		if err != nil {
			return
		}
		if again, err := row.Parse(row.Display(value)); err != nil || again != value || row.read(value) != value {
			t.Fatalf("%q is stored as %q, shown as %q and read back as %q (%v)", typed, value, row.Display(value), again, err)
		}
	})
}
