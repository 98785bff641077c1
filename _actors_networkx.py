"""What `import networkx` reads about the backend. It lies outside `actors`, so that it imports nothing."""

FUNCTIONS = """
    shortest_path shortest_path_length has_path all_shortest_paths shortest_simple_paths
    bidirectional_shortest_path single_source_shortest_path single_source_shortest_path_length
    single_target_shortest_path single_target_shortest_path_length all_pairs_shortest_path
    all_pairs_shortest_path_length dijkstra_path dijkstra_path_length bidirectional_dijkstra
    single_source_dijkstra single_source_dijkstra_path single_source_dijkstra_path_length
    multi_source_dijkstra multi_source_dijkstra_path multi_source_dijkstra_path_length all_pairs_dijkstra
    all_pairs_dijkstra_path all_pairs_dijkstra_path_length connected_components number_connected_components
    is_connected node_connected_component weakly_connected_components number_weakly_connected_components
    is_weakly_connected strongly_connected_components number_strongly_connected_components
    is_strongly_connected ancestors descendants eccentricity diameter radius center periphery
    closeness_centrality harmonic_centrality average_shortest_path_length wiener_index global_efficiency
""".split()  # noqa: SIM905


def backend_info() -> dict[str, object]:
    return {
        "backend_name": "actors",
        "project": "actors",
        "package": "ang-actors",
        "short_summary": "Compiled shortest paths, components and distance measures.",
        "functions": {name: {} for name in FUNCTIONS},
    }
