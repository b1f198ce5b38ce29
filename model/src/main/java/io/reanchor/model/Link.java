package io.reanchor.model;

/** A full-duplex link between two sites, or a cell and a site. Each direction has the whole bandwidth. */
public record Link(String a, String b, long delayNanos, long kbps) {}
