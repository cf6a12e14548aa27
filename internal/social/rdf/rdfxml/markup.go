package rdfxml

import (
	"cmp"
	"encoding/xml"
	"maps"
	"slices"
	"strings"
)

var (
	escapeText      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	escapeAttribute = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;")
)

// markup returns the rest of the open element as exclusive canonical XML, the
// form of an XML literal.
func (r *reader) markup() string {
	var out strings.Builder
	r.copyContent(&out, map[string]string{"xml": xmlNS})
	return out.String()
}

// copyContent is given the namespaces that out has declared so far.
func (r *reader) copyContent(out *strings.Builder, declared map[string]string) {
	for token := r.next(); token != nil; token = r.next() {
		switch token := token.(type) {
		case xml.CharData:
			out.WriteString(escapeText.Replace(string(token)))
		case xml.Comment:
			out.WriteString("<!--" + string(token) + "-->")
		case xml.ProcInst:
			out.WriteString("<?" + strings.TrimSuffix(token.Target+" "+string(token.Inst), " ") + "?>")
		case *element:
			r.copyElement(out, token, declared)
		}
	}
}

func (r *reader) copyElement(out *strings.Builder, e *element, declared map[string]string) {
	type named struct {
		xml.Attr
		namespace string
	}
	prefixes := []string{e.Name.Space}
	var attrs []named
	for _, a := range e.Attr {
		switch _, declares := declaredPrefix(a); {
		case declares:
		case a.Name.Space == "":
			attrs = append(attrs, named{a, ""})
		default:
			attrs = append(attrs, named{a, r.namespace(a.Name.Space)})
			prefixes = append(prefixes, a.Name.Space)
		}
	}
	slices.Sort(prefixes)
	slices.SortFunc(attrs, func(a, b named) int {
		return cmp.Or(cmp.Compare(a.namespace, b.namespace), cmp.Compare(a.Name.Local, b.Name.Local))
	})
	out.WriteString("<" + written(e.Name))
	outer := map[string]string{}
	for _, prefix := range slices.Compact(prefixes) {
		if namespace := r.namespace(prefix); namespace != declared[prefix] {
			outer[prefix], declared[prefix] = declared[prefix], namespace
			out.WriteString(" " + strings.TrimSuffix("xmlns:"+prefix, ":") + `="` + escapeAttribute.Replace(namespace) + `"`)
		}
	}
	for _, a := range attrs {
		out.WriteString(" " + written(a.Name) + `="` + escapeAttribute.Replace(a.Value) + `"`)
	}
	out.WriteString(">")
	r.copyContent(out, declared)
	out.WriteString("</" + written(e.Name) + ">")
	maps.Copy(declared, outer)
}
