package geofence

import "testing"

func TestALengthIsNeverAThousandTimesOff(t *testing.T) {
	const refused = 0
	for text, want := range map[string]float64{
		"2500": 2500, "2500 m": 2500, "2,5 km": 2500, "2.5KM": 2500, "0,125 km": 125, "12.5": 12.5,
		"2,500": refused, "2.500": refused, "10.000 m": refused, "1.250 km": refused, "NaN": refused, "0": refused,
	} {
		if got, err := parseMetres(text, 1, 1e7); got != want || (err != nil) != (want == refused) {
			t.Errorf("%q is %v m: %v", text, got, err)
		}
	}
}
