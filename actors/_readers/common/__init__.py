"""What the readers share: gathering names, edges and weights, within limits."""
