package areafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// nearWGS84 are the EPSG codes of systems in degrees that differ from WGS 84 by no more than a coded cell or two.
var nearWGS84 = []int{
	4326, 4979, 4148, 4151, 4152, 4167, 4170, 4171, 4173, 4176, 4180, 4189, 4190, 4258, 4269, 4283, 4490, 4612, 4617, 4619,
	4659, 4661, 4667, 4669, 4670, 4674, 4686, 4687, 4737, 4742, 4755, 4757, 4759, 4761, 4763, 4765, 4937, 4939, 4959, 3824,
	4075, 4081, 4140, 5252, 5324, 5340, 5354, 5360, 5489, 5593, 6318, 6319, 6365, 6668, 6697, 6706, 6783, 7798, 7843,
	7844, 8237, 8246, 8252, 8255, 8685, 8998, 8999, 9000, 9053, 9054, 9055, 9056, 9057, 9067, 9069, 9470, 9755, 9777, 9782,
}

var (
	wgs84Name    = regexp.MustCompile(`CRS:?8[34]|^WGS ?84$`)
	trailingCode = regexp.MustCompile(`(\d+)\D*$`)
	systemName   = regexp.MustCompile(`(?i)^\s*(\w+)\s*\[\s*"([^"]*)"`)
	modernDatum  = regexp.MustCompile(`(?i)WGS[ _]?(19)?84|GRS[ _]?(19)?80|CGCS2000`)
)

func errSystem(name string) error {
	return fmt.Errorf("it is in %.80s, which is projected or not known to agree with WGS 84; %s", name, howToConvert)
}

// checkSystem refuses a coordinate system, given by a name such as EPSG:3857, whose numbers cannot be taken for WGS 84.
func checkSystem(name string) error {
	upper := strings.ToUpper(strings.TrimSpace(name))
	if upper == "" || wgs84Name.MatchString(upper) {
		return nil
	}
	if found := trailingCode.FindStringSubmatch(name); found != nil {
		if code, _ := strconv.Atoi(found[1]); slices.Contains(nearWGS84, code) {
			return nil
		}
	}
	return errSystem(name)
}

// checkDefinition is checkSystem for the definition in a .prj file.
func checkDefinition(text string) error {
	found := systemName.FindStringSubmatch(strings.TrimPrefix(text, "\ufeff"))
	if found == nil {
		return nil
	}
	greek := strings.Contains(found[2], "GGRS") // on the modern ellipsoid, but 300 m off
	if strings.HasPrefix(strings.ToUpper(found[1]), "GEO") && modernDatum.MatchString(text) && !greek {
		return nil
	}
	return errSystem(found[2])
}
