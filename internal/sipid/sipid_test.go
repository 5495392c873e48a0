package sipid

import "testing"

func TestSpellings(t *testing.T) {
	const id = "sip:e1@example.org"
	for other, same := range map[string]bool{
		"sip:e1@EXAMPLE.org": true, "SIP:e1@example.org": true, "sip:%651@example.org": true,
		"sip:E1@example.org": false, "sips:e1@example.org": false, "sip:e1%40example.org": false, "sip:e1@example.org:5060": false,
	} {
		if Same(id, other) != same || SetOf([]string{id}).Has(other) != same || Contains([]string{other}, id) != same {
			t.Errorf("%s: want same to be %t", other, same)
		}
	}
}
