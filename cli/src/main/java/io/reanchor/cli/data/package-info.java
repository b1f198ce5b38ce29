/** The commands that make, convert, check and publish data: generate, import, validate and load-generator. */
@NullMarked
package io.reanchor.cli.data;

import org.jspecify.annotations.NullMarked;
