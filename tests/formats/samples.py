"""One small graph in each text format: the path 1-2-3 and the isolated vertex 4."""

PATH = "1-2 2-3 4"
SAMPLES = {
    "g.clq": "c a path\np edge 4 2\nn 1 5\nn 2 6\nn 3 7\nn 4 8\ne 1 2\ne 3 2\n",
    "g.gr": "c a path\np td 4 2\n1 2\nc between\n2 3\n",
    "g.graph": "% a path\n4 2 010 2\n5 1 2\n6 2 1 3\n7 3 2\n8 4\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n% a path\n4 4 2\n2 1 1.0\n3 2 1.0\n",
    "g.net": '% a path\n*Vertices 4\n1 "1" 0.1 0.2\n2 "2" 0.3 0.4\n*Edges\n1 2\n*Edgeslist\n2 3\n',
    "g.csv": "source,target\n1,2\n2,3\n4,\n",
    "g.txt": "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n",
    "g.tsv": "\t1\t2\t3\t4\n1\t0\t1\t0\t0\n2\t1\t0\t1\t0\n3\t0\t1\t0\t0\n4\t0\t0\t0\t0\n",
    "g.gml": (
        'Creator "me"\ngraph [\n node [ id 1 weight 5 ]\n node [ id 2 weight 6 ]\n node [ id 3 weight 7 ]\n'
        " node [ id 4 weight 8 ]\n edge [ source 1 target 2 ]\n edge [ source 2 target 3 ]\n]\n"
    ),
    "g.graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="d0" for="node" attr.name="weight" attr.type="int"><default>3</default></key>\n'
        '<graph edgedefault="undirected">\n<node id="1"><data key="d0">5</data></node>\n<node id="2"/>\n'
        '<node id="3"/><node id="4"/>\n<edge source="1" target="2"/><edge source="2" target="3"/>\n</graph></graphml>'
    ),
    "g.gexf": (
        '<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>\n<attributes class="node">\n'
        '<attribute id="0" title="weight" type="float"><default>3</default></attribute></attributes>\n<nodes>\n'
        '<node id="a" label="1"><attvalues><attvalue for="0" value="5"/></attvalues></node>\n<node id="b" label="2"/>\n'
        '<node id="c" label="3"/><node id="4"/></nodes>\n'
        '<edges><edge source="a" target="b"/><edge source="b" target="c"/></edges></graph></gexf>'
    ),
    "g.json": (
        '{"format": "rmwis", "version": 1, "vertices": ["1", "2", "3", "4"],\n"edges": [["1", "2"], ["2", "3"]],\n'
        '"scenarios": [{"name": "wet", "weights": [5, 6, 7, 8]}], "positions": [[0, 0], [1, 0], [2, 0], [3, 0]]}'
    ),
    "g.dot": '// a path\ngraph G {\n node [weight=3]\n 1 [weight="5"]\n 2 -- {1 3} [color=red];\n 4\n}\n',
    "g.tgf": "7 1\n8 2\n9 3\n10 4\n#\n7 8 road\n8 9\n",
    "g.sif": "1\tpp\t2\n2\tpp\t3\n4\n",
    "g.dl": "dl n=4\nformat = edgelist1\nlabels:\n1,2,3,4\ndata:\n1 2\n2 3 0.5\n",
    "matrix.dl": "DL N=4 FORMAT=LOWERHALF\nLABELS EMBEDDED\nDATA:\n1 2 3 4\n1 0\n2 1 0\n3 0 1 0\n4 0 0 0 0\n",
    "multiline.adjlist": "1 1\n2 {}\n2 1\n3 {}\n3 0\n4 0\n",
    "dict.txt": "graph = {\n1: [2],\n2: [1, 3],\n3: [2],\n4: [],\n}\n",
    "counted.txt": "4\n5 6 7 8\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n",
    "g.cyjs": (
        '{"elements": [{"data": {"id": 1}}, {"data": {"id": 2}}, {"data": {"id": 3}}, {"data": {"id": 4}},\n'
        '{"data": {"source": 1, "target": 2}}, {"data": {"source": 2, "target": 3}}]}'
    ),
    "links.json": (
        '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}],\n'
        '"links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}]}'
    ),
}
