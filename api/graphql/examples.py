"""Queries to start from. Each runs on any catalogue."""

EXAMPLES: dict[str, str] = {
    "Works, down to their files": """\
{
  works(search: "water", first: 20) {
    totalCount
    nodes {
      id iri label year
      creators { label }
      advisors { label }
      subjects { label }
      expressions { language manifestations { items { url format } } }
    }
  }
}
""",
    "Search with highlights and facets": """\
{
  works(search: "water*", filter: {year: {min: 2010}}, first: 5) {
    totalCount
    edges {
      node { label year }
      highlights { field html }
    }
    facets {
      degree { label count }
      subject(first: 5) { value label count }
      place(first: 5) { value label count }
    }
    pageInfo { hasNextPage endCursor }
  }
}
""",
    "The busiest advisors and their students": """\
{
  collection(id: "advisors") {
    children(first: 5) {
      nodes {
        size
        about {
          ... on Person {
            name
            students { totalCount nodes { name } }
          }
        }
      }
    }
  }
}
""",
    "Collections by place, and why a work is in one": """\
{
  collection(id: "places") {
    children(first: 3) {
      nodes {
        label(lang: ["el", "en"])
        size
        timeline { year count }
        members(first: 2) {
          edges {
            node { label }
            reasons { field words rule }
          }
        }
      }
    }
  }
}
""",
    "Who did what, and which records say so": """\
{
  works(sort: NEWEST, first: 3) {
    nodes {
      title(lang: "en")
      contributions { position role roleText agent { name } }
      records { nodes { source identifier } }
      variants { field value statedBy { identifier } }
      similar(first: 3) { label year }
    }
  }
}
""",
    "Suggestions for a deposit form": """\
{
  suggestions(prefix: "wat") {
    subjects { id label }
    persons { id label }
    bodies { id label parent { label } }
  }
}
""",
}
