package questions

import (
	"slices"
	"strings"

	"mcadmin/internal/fleet"
)

// Message is one message of TS 23.379's flow for merging ad hoc calls.
type Message struct {
	Step     string    `json:"step"`
	From     string    `json:"from"`
	To       string    `json:"to"`
	Name     string    `json:"name"`
	Elements []Element `json:"elements"`
}

// Element is one information element of a message.
type Element struct {
	Name     string `json:"name"`
	Value    string `json:"value"`
	Optional bool   `json:"optional"`
}

// mergeMessages lists what follows a request. Clause 10.19.2 gives the elements of the merge
// and release requests and of the merge response; the others carry at least the two IDs.
func mergeMessages(user string, from, into, everybody []string, allowed bool) []Message {
	const server, ending, surviving = "MCPTT server", "the call that ends", "the call that goes on"
	id := func(value string) Element { return Element{Name: "MCPTT ID", Value: value} }
	call := func(which string) Element { return Element{Name: "MCPTT ad hoc group ID", Value: which} }
	alias := Element{"Functional alias", "if one is active", true}
	result := Element{Name: "Result", Value: "failure"}
	if allowed {
		result.Value = "success"
	}
	messages := []Message{
		{"1", user, server, "Merge ad hoc group call request", []Element{id(user), alias, call(surviving), call(ending)}},
		{"3", server, user, "Merge ad hoc group call response", []Element{id(user), alias, call(surviving), result}},
	}
	if !allowed {
		return messages
	}
	others := slices.DeleteFunc(slices.Clone(everybody), func(who string) bool { return who == user || !slices.Contains(from, who) })
	for _, who := range append(slices.Clone(others), user) {
		step := "4"
		if who == user {
			step = "5"
		}
		successor := Element{"MCPTT ad hoc group ID", surviving + ", into which it is merged", true}
		messages = append(messages,
			Message{step + "a", server, who, "Ad hoc group call release request", []Element{id(who), alias, call(ending), successor}},
			Message{step + "c", who, server, "Ad hoc group call release response", []Element{id(who), call(ending)}})
	}
	for _, who := range others {
		if !slices.Contains(into, who) {
			messages = append(messages,
				Message{"6a", server, who, "Ad hoc group call request", []Element{id(who), call(surviving)}},
				Message{"6c", who, server, "Ad hoc group call response", []Element{id(who), call(surviving)}})
		}
	}
	return append(messages,
		Message{"7", server, user, "Ad hoc group call notify (optional)", []Element{call(surviving), {"MCPTT ID list", "those who were added", true}}},
		Message{"8", server, "all participants", "Change of the participants (optional)",
			[]Element{call(surviving), {"MCPTT ID list", fleet.NameFew(everybody), true}}})
}

// Content lists the information elements on one line.
func (m Message) Content() string {
	parts := make([]string, len(m.Elements))
	for i, e := range m.Elements {
		name := e.Name
		if e.Optional {
			name += " (optional)"
		}
		parts[i] = name + ": " + e.Value
	}
	return strings.Join(parts, "; ")
}
