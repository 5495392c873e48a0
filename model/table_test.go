package model_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
)

var releases = []model.Release{model.Release18, model.Release19}

func TestEveryRowHasWords(t *testing.T) {
	permissions := 0
	for _, kind := range specimen.Kinds {
		table := model.TableOf(kind)
		for _, f := range table.Fields() {
			r := f.Row()
			if r.Label == "" || !strings.HasSuffix(r.Help, ".") || r.Clause == "" || r.UsedBy == 0 || !slices.Contains(table.Sections, r.Section) {
				t.Errorf("%s %s lacks a label, help, clause, user or section", kind, f)
			}
			if r.Heading != "" && !slices.Contains(r.Section.Headings, r.Heading) {
				t.Errorf("%s %s: section %q has no heading %q", kind, f, r.Section.Title, r.Heading)
			}
			if kind == model.KindProfile && r.Type == model.Permission && !r.IsExtension() && r.Since == 0 {
				permissions++
			}
		}
	}
	if permissions != 63 {
		t.Errorf("%d permissions of clause 8.3.2.7, want 63", permissions)
	}
}

func TestEveryElementOfTheSchemasHasARow(t *testing.T) {
	// No element of the schema has these types, so nothing in them can occur.
	unused := []string{"DN-InfoType"}
	for file, kind := range map[string]model.Kind{
		"mcptt-user-profile.xsd":     model.KindProfile,
		"mcptt-group-info.xsd":       model.KindGroup,
		"mcptt-service-config.xsd":   model.KindService,
		"mcptt-ue-config.xsd":        model.KindUE,
		"ue-init-config.xsd":         model.KindUEInit,
		"location-user-config.xsd":   kinds.Location,
		"mcvideo-user-profile.xsd":   model.KindVideoProfile,
		"mcvideo-service-config.xsd": model.KindVideoService,
		"mcvideo-ue-config.xsd":      model.KindVideoUE,
		"mcdata-user-profile.xsd":    model.KindDataProfile,
		"mcdata-service-config.xsd":  model.KindDataService,
	} {
		have := map[string]bool{}
		var collect func(*model.Row)
		collect = func(r *model.Row) {
			what := "element"
			if r.Attribute {
				what = "attribute"
			}
			have[what+" "+r.Name] = true
			for _, child := range r.Children {
				collect(child)
			}
		}
		collect(model.TableOf(kind).Root().Row())
		for _, set := range reference.Schemas {
			if set == "spec" && !slices.Contains([]model.Kind{model.KindProfile, model.KindGroup, model.KindService}, kind) {
				continue // Release 18's text has only these
			}
			schema := etree.NewDocument()
			if err := schema.ReadFromBytes(reference.Read(t, "schemas", set, file)); err != nil {
				t.Fatal(err)
			}
			for _, top := range schema.Root().ChildElements() {
				if slices.Contains(unused, top.SelectAttrValue("name", "")) {
					continue
				}
				for _, e := range append(top.FindElements(".//*"), top) {
					if name := e.SelectAttrValue("name", ""); name != "" && (e.Tag == "element" || e.Tag == "attribute") && !have[e.Tag+" "+name] {
						t.Errorf("%s/%s: no row for the %s %s", set, file, e.Tag, name)
					}
				}
			}
		}
	}
}

func TestNewAndFullDocumentsAreValid(t *testing.T) {
	for _, kind := range specimen.Kinds {
		for _, release := range specimen.Releases(kind) {
			for _, d := range []*model.Document{specimen.New(t, kind, release), specimen.Full(t, kind, release)} {
				for _, finding := range d.Check(model.Ref{}) {
					if finding.Severity == model.Error {
						t.Errorf("%s, Release %d: %s", kind, release, finding.Message)
					}
				}
				t.Run("xmllint", func(t *testing.T) {
					if complaint := reference.Validate(t, int(release), d.Bytes())[0]; complaint != "" {
						t.Errorf("%s, Release %d: %s", kind, release, complaint)
					}
				})
			}
		}
	}
}

// parameters maps the rows of TS 23.379's tables, in their order, to fields: a word of the row, then the field.
var parameters = map[string]string{
	"A.3-1": `identity=MCPTTUserID KMSUri=MCPTTUserID/kms-uri selected=Pre-selected-indication index=mcptt-user-profile/@user-profile-index name=ProfileName status=Status
		aliases=allow-create-delete-user-alias aliases=alias-entry Participant=ParticipantType Organization=MissionCriticalOrganization simultaneously=MaxSimultaneousCallsN6
		private=allow-private-call manual=allow-manual-commencement ID=PrivateCallList/PrivateCallURI info=PrivateCallList/PrivateCallProSeUser/User-Info-ID
		discovery=PrivateCallList/PrivateCallProSeUser/DiscoveryGroupID KMSUri=PrivateCallList/PrivateCallURI/PrivateCallKMSURI Presentation=PrivateCallList/PrivateCallURI/presentation-priority
		included=allow-private-call-to-any-user automatic=allow-automatic-commencement force=allow-force-auto-answer failure=allow-failure-restriction
		media=allow-private-call-media-protection floor=allow-private-call-floor-control-protection emergency=allow-emergency-group-call initiation=MCPTT-group-call/EmergencyCall
		ID=MCPTTPrivateRecipient/entry KMSUri=MCPTTPrivateRecipient/entry/kms-uri cancel=allow-cancel-group-emergency Imminent=allow-imminent-peril-call initiation=ImminentPerilCall
		cancelation=allow-cancel-imminent-peril private=allow-emergency-private-call cancel=allow-cancel-private-emergency-call alert=allow-activate-emergency-alert
		trigger=allow-emergency-call-after-alert cancel=allow-cancel-emergency-alert activate=allow-activate-adhoc-group-emergency-alert cancel=allow-cancel-adhoc-group-emergency-alert
		participants=allow-to-recv-adhoc-group-emergency-alert-participants-info set=allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group Priority=MCPTT-group-call/Priority
		group-broadcast=allow-create-group-broadcast-group user-broadcast=allow-create-user-broadcast-group talking=allow-location-info-when-talking E2EE=allow-lmr-end-to-end-encryption
		technology=technology/type key=key-management-uri identity=technology/identity security=security-information dissemination=allow-restrict-location
		location=allow-request-location partner=location-partner-systems/system`,
	"A.3-2": `Group=OnNetwork/MCPTTGroupInfo/entry URI=OnNetwork/MCPTTGroupInfo/entry/GroupServerInfo/GMS-Serv-Id URI=OnNetwork/MCPTTGroupInfo/entry/GroupServerInfo/IDMS-token-endpoint
		KMSUri=OnNetwork/MCPTTGroupInfo/entry/GroupServerInfo/GroupKMSURI Presentation=OnNetwork/MCPTTGroupInfo/entry/RelativePresentationPriority talkers=allow-change-max-talkers
		Group=ImplicitAffiliations/entry list=allow-request-affiliated-groups change=allow-request-to-affiliate-other-users recommend=allow-recommend-to-affiliate-other-users
		regrouping=allow-regroup Presence=allow-presence-status IDs=presence-users/user participate=allow-private-call-participation query=allow-query-availability-for-private-calls
		override=allow-override-of-transmission failure=allow-failure-restriction back=allow-request-private-call-call-back cancel=allow-cancel-private-call-call-back
		alert=allow-cancel-any-emergency-alert disable=allow-enable-disable-user UE=allow-enable-disable-UE revoke=allow-revoke-transmit manual=allow-manual-off-network-switch
		N2=MaxAffiliationsN2 N7=MaxSimultaneousTransmissionsN7 IDs=RemoteGroupSelectionURIList/entry answer=allow-request-first-to-answer-call
		remotely=allow-request-remote-initiated-ambient-listening locally=allow-request-locally-initiated-ambient-listening private=allow-request-remote-init-private-call
		group=allow-request-remote-init-group-call functional=allow-query-functional-alias-other-user over=allow-takeover-functional-alias-other-user alias=FunctionalAliasList/entry
		parallel=MaxSimultaneousEmergencyGroupCalls activation=server-activation-criteria de-activation=server-deactivation-criteria Location=LocationCriteriaForActivation
		Location=LocationCriteriaForDeactivation Manual=manual-deactivation-not-allowed-if-location-criteria-met Used=FunctionalAliasList/entry alias=ListOfAllowedFAsToCall/entry
		Used=FunctionalAliasList/entry alias=ListOfAllowedFAsToBeCalledFrom/entry ID=IncomingPrivateCallList/PrivateCallURI KMSUri=IncomingPrivateCallList/PrivateCallURI/PrivateCallKMSURI
		Presentation=IncomingPrivateCallList/PrivateCallURI/presentation-priority receive=allow-to-receive-private-call-from-any-user partner=PartnerMCPTTSystemId
		Access=AccessInformationForPartnerMCPTTSystem preconfigured=allow-preconfigured-regroup Group=OnNetwork/MCPTTGroupInfo/entry affiliation=RulesForAffiliation
		de-affiliation=RulesForDeaffiliation Manual=manual-deaffiliation-not-allowed-if-affiliation-rules-are-met Group=alert-affiliations/group Manual=group/locked
		forwarding=allow-call-forwarding Timeout=call-forwarding-no-answer-timeout turned=call-forwarding-on Target=call-forwarding-target alias=forward-to-functional-alias
		Condition=call-forwarding-condition transfer=allow-call-transfer ID=AllowedMCPTTIdsForCallTransfer/entry alias=AllowedFunctionalAliasesForCallTransfer/entry
		any=allow-call-transfer-to-any-user manual=allow-call-forward-manual-input simultaneous=user-max-simultaneous-authorizations initiate=allow-adhoc-group-call
		participate=allow-adhoc-group-call-participation emergency=allow-emergency-adhoc-group-call peril=allow-imminent-peril-adhoc-group-call
		participants=allow-to-recv-adhoc-group-call-participants-info merge=allow-merge-adhoc-group-calls`,
	"A.3-3": `List=OffNetwork/MCPTTGroupInfo Group=OffNetwork/MCPTTGroupInfo/entry URI=OffNetwork/MCPTTGroupInfo/entry/GroupServerInfo/GMS-Serv-Id
		URI=OffNetwork/MCPTTGroupInfo/entry/GroupServerInfo/IDMS-token-endpoint KMSUri=OffNetwork/MCPTTGroupInfo/entry/GroupServerInfo/GroupKMSURI
		Presentation=OffNetwork/MCPTTGroupInfo/entry/RelativePresentationPriority listening=allow-listen-both-overriding-and-overridden transmission=allow-transmit-during-override
		emergency=allow-off-network-group-call-change-to-emergency peril=allow-imminent-peril-change services=allow-offnetwork info=OffNetwork/User-Info-ID`,
	// A dash marks key material, which key management delivers.
	"A.4-1": `codecs=preferred-voice-encodings emergency=allow-MCPTT-emergency-call peril=allow-imminent-peril-call alert=allow-MCPTT-emergency-alert
		Media=list-service/protect-media Floor=list-service/protect-floor-control-signalling material=-`,
	"A.4-2": `emergency=on-network-in-progress-emergency-state-cancellation-timeout peril=on-network-in-progress-imminent-peril-state-cancellation-timeout hang=on-network-hang-timer
		duration=on-network-maximum-duration model=on-network-invite-members Minimum=on-network-minimum-number-to-start IDs=on-network-required area=acknowledgement-area
		Timeout=on-network-timeout-for-acknowledgement-of-required-members Action=on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members
		IDs=on-network-recvonly affiliated=on-network-allow-getting-affiliation-list Priority=list-service/on-network-group-priority Pre-emption=pre-emption-capability
		Pre-empted=pre-emption-vulnerability material=- cut-in=mcptt-on-network-audio-cut-in multi-talker=multi-talker-control talkers=max-number-simultaneous-talkers
		mixing=audio-mixing-performed-in-the-network IDs=multi-talker-allowed E2EE=lmr-end-to-end-encryption identity=lmr-group-identity binding=lmr-key-binding`,
	"A.4-3": `emergency=off-network-in-progress-emergency-state-cancellation-timeout peril=off-network-in-progress-imminent-peril-state-cancellation-timeout
		hang=off-network-hang-timer duration=off-network-maximum-duration signalling=off-network-ProSe-signalling-PPPP media=off-network-ProSe-media-PPPP
		signalling=off-network-ProSe-emergency-call-signalling-PPPP media=off-network-ProSe-emergency-call-media-PPPP
		signalling=off-network-ProSe-imminent-peril-call-signalling-PPPP media=off-network-ProSe-imminent-peril-call-media-PPPP`,
}

// parameterRows returns the rows of a table that say who uses them; the others only head lists.
func parameterRows(text, table string) (rows []string) {
	_, text, _ = strings.Cut(strings.ReplaceAll(text, "\u00a0", " "), "\nTable "+table+":")
	text, _, _ = strings.Cut(text, "\nTable A.")
	last := ""
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "Y" || line == "N":
			if last != "" {
				rows, last = append(rows, last), ""
			}
		case line != "":
			last = line
		}
	}
	return rows
}

func TestEveryParameterOfTS23379HasAField(t *testing.T) {
	for table, mapping := range parameters {
		kind, file := model.KindProfile, "23.379-profile-tables-and-adhoc-merge.txt"
		if strings.HasPrefix(table, "A.4") {
			kind, file = model.KindGroup, "23.379-group-tables.txt"
		}
		rows, pairs := parameterRows(string(reference.Read(t, "spec", file)), table), strings.Fields(mapping)
		if len(rows) != len(pairs) {
			t.Errorf("table %s has %d rows, and %d are mapped", table, len(rows), len(pairs))
		}
		for i, pair := range pairs[:min(len(rows), len(pairs))] {
			word, path, _ := strings.Cut(pair, "=")
			if !strings.Contains(rows[i], word) {
				t.Errorf("table %s: %q is mapped as %s", table, rows[i], pair)
			}
			if _, err := model.TableOf(kind).Field(path); err != nil && path != "-" {
				t.Errorf("table %s: %v", table, err)
			}
		}
	}
}
