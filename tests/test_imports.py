"""`lint-imports` checks folders. This checks single files, imports inside functions included."""

import grimp
import networkx as nx


def test_no_files_import_each_other_in_a_circle():
    imports = grimp.build_graph("rmwis", exclude_type_checking_imports=True, cache_dir=None)
    graph = nx.DiGraph({module: imports.find_modules_directly_imported_by(module) for module in imports.modules})
    assert len(graph) > 100
    assert [files for files in nx.strongly_connected_components(graph) if len(files) > 1] == []
