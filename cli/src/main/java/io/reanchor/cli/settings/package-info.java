/** Lets the environment and a file give any command's options. A flag beats the environment, which beats the file. */
@NullMarked
package io.reanchor.cli.settings;

import org.jspecify.annotations.NullMarked;
