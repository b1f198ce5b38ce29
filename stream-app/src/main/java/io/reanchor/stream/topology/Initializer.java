package io.reanchor.stream.topology;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Tells NullAway that the framework calls this method before any other, so the fields that it sets are not null. */
@Target(ElementType.METHOD)
@interface Initializer {}
