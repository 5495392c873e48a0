package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// completer completes an argument by its name in the command's usage.
func (a *app) completer(words []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(words) == 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		var all []string
		switch word := strings.Trim(words[min(len(args), len(words)-1)], "[]."); word {
		case "PATH", "FILE", "DIR":
			return nil, cobra.ShellCompDirectiveDefault
		case "KIND":
			for _, kind := range kinds.WithTables() {
				all = append(all, string(kind))
			}
		case "KEY":
			for _, setting := range workspace.AllSettings() {
				all = append(all, string(setting.Key))
			}
		case "ACTION":
			for _, action := range questions.Actions() {
				all = append(all, action.Name)
			}
		case "PERMISSION":
			all = elementNames(workspace.Permissions(model.KindProfile))
		case "FIELD", "FIELD=VALUE", "LIST":
			ref, _ := model.ParseRef(append(args, "")[0])
			all = elementNames(cmp.Or(model.TableOf(ref.Kind), model.TableOf(model.KindProfile)).Fields())
		case "DOC", "group:ID":
			all = a.documentsLike(typed)
		}
		return slices.DeleteFunc(all, func(s string) bool { return !strings.HasPrefix(s, typed) }), cobra.ShellCompDirectiveNoFileComp
	}
}

func elementNames(fields []model.Field) (names []string) {
	for _, f := range fields {
		names = append(names, f.Row().Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (a *app) documentsLike(typed string) (names []string) {
	if a.open(reads) != nil {
		return nil
	}
	_, id, _ := strings.Cut(typed, ":")
	entries, _ := a.w.List(a.ctx, workspace.Filter{Text: id, Limit: 500}) // with none there is nothing to offer
	for _, entry := range entries {
		names = append(names, entry.Ref.String())
	}
	return names
}
