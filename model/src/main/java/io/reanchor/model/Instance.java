package io.reanchor.model;

/** A running user plane function. */
public record Instance(String id, String role, String site) {}
