package io.reanchor.cli.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The heading under which {@code --help} lists an option, or the options of a class. With none, an option comes first. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface HelpSection {
    Heading value();

    /** In the order of the help. */
    enum Heading {
        MAIN("Main options"),
        READING("Which part to import, and how to read it"),
        TRACKS("How tracks become sessions"),
        DESIGN("The network that is laid out"),
        SCENARIO("The scenario"),
        HISTORY("A deployment's own events"),
        SCHEDULING("When to re-place the UPFs"),
        REANCHORING("Re-anchoring single sessions"),
        SOLVING("How plans are found"),
        TIME("Windows and time"),
        CORE("Sessions from a 5G core"),
        WEBHOOK("The webhook"),
        ACCESS("Who may use the console"),
        KAFKA("Kafka"),
        SERVICE("Health and logs"),
        GENERAL("General");

        final String text;

        Heading(String text) {
            this.text = text;
        }
    }
}
