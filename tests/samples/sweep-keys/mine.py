import graphenc


def plain(graph):
    model = graphenc.Model()
    x = model.variables("x", graph.order)
    model.clauses(-x[graph.edges])
    model.maximize(x, graph.weights)
    return graphenc.Encoded(model, lambda values: values[x])
