package model_test

import (
	"strings"
	"testing"
	"time"

	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

func TestAWordForAListWithoutKeysIsWrittenOrRefused(t *testing.T) {
	d := specimen.New(t, model.KindGroup, model.Release18)
	apply(t, d, model.Add{List: field(t, d, "ruleset"), ID: "r2"})
	many := field(t, d, "rule[r2]/conditions/identity/many")
	apply(t, d, model.AddAll{List: many, IDs: []string{"police.example.org", "fire.example.org"}})
	apply(t, d, model.AddAll{List: many.Nth(1).At("except"), IDs: []string{"sip:p1@police.example.org", "traffic.example.org"}})
	want(t, d, "rule[r2]/conditions/identity/many[2]/@domain", "fire.example.org")
	want(t, d, "rule[r2]/conditions/identity/many[1]/except[1]/@id", "sip:p1@police.example.org")
	want(t, d, "rule[r2]/conditions/identity/many[1]/except[2]/@domain", "traffic.example.org")
	apply(t, d, model.Remove{List: many, IDs: []string{"police.example.org"}})
	want(t, d, "rule[r2]/conditions/identity/many[1]/@domain", "fire.example.org")
	if err := d.Apply(model.Set{Field: many.At("@domain"), Value: "x"}); err == nil || !strings.Contains(err.Error(), "many[1]") {
		t.Errorf("without a position: %v", err)
	}
	before := string(d.Bytes())
	if err := d.Apply(model.Add{List: field(t, d, "permitted-geographic-area/PolygonArea"), ID: "harbour"}); err == nil || string(d.Bytes()) != before {
		t.Errorf("a word was dropped: %v", err)
	}
}

// widens makes an edit, and wants the one warning of what that opens.
func widens(t *testing.T, d *model.Document, edit model.Edit, words string) {
	t.Helper()
	before := d.Clone()
	apply(t, d, edit)
	if found := model.Widenings(before, d); len(found) != 1 || !strings.Contains(found[0].Message, words) {
		t.Errorf("want %q, got %v", words, found)
	}
}

func TestAMasterThatLosesItsLastDevicesIsForMore(t *testing.T) {
	d := specimen.New(t, model.KindUE, model.Release18)
	apply(t, d, model.Add{List: field(t, d, "IMEI-range"), ID: "00100100"})
	ranges := field(t, d, "IMEI-range[00100100]/SNR-range")
	if d.Apply(model.Add{List: ranges, ID: "000100"}) == nil {
		t.Error("half a range was taken")
	}
	apply(t, d, model.Add{List: ranges, ID: "000100-000199"})
	want(t, d, "IMEI-range[00100100]/SNR-range[1]/High-SNR", "000199")
	widens(t, d, model.Unset{Field: ranges}, "all its devices")
	widens(t, d, model.Unset{Field: ranges.Parent()}, "names no device")
}

func TestAnAffiliationRuleThatLosesItsLastPlaceHoldsEverywhere(t *testing.T) {
	d := specimen.New(t, model.KindVideoProfile, model.Release18)
	apply(t, d, model.Add{List: field(t, d, "OnNetwork/MCVideoGroupInfo"), ID: "sip:g@x"})
	rule := field(t, d, "OnNetwork/MCVideoGroupInfo[sip:g@x]/RulesForDeaffiliation")
	places := rule.At("ListOfLocationCriteria/ExitSpecificArea")
	apply(t, d, model.AddArea{Holder: places, Area: model.Area{Shape: specimen.Square}},
		model.Add{List: rule.At("ListOfActiveFunctionalAliasCriteria"), ID: "sip:port@x"})
	widens(t, d, model.Unset{Field: places}, "everywhere")
}

func TestSwitchingAPermissionOffReachesRulesThatAreStillToCome(t *testing.T) {
	d := specimen.New(t, model.KindProfile, model.Release18)
	apply(t, d, model.Add{List: field(t, d, "ruleset"), ID: "later"})
	apply(t, d,
		model.Set{Field: field(t, d, "rule[later]/conditions/validity/from"), Value: "2090-01-01"},
		model.Set{Field: field(t, d, "rule[later]/actions/allow-regroup"), Value: "true"})
	regroup, then := field(t, d, "allow-regroup"), time.Date(2091, 1, 1, 0, 0, 0, 0, time.UTC)
	if !d.GrantAt(regroup, model.Subject{}, then).Bool() {
		t.Fatal("the rule does not grant it")
	}
	apply(t, d, model.Set{Field: regroup, Value: "false"})
	if d.GrantAt(regroup, model.Subject{}, then).Bool() {
		t.Errorf("it comes back:\n%s", d.Bytes())
	}
}
