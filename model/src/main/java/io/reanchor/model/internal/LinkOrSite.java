package io.reanchor.model.internal;

import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Site;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a probe measures: a link, whichever way round it is named, or a site, which has no {@code b}. */
public record LinkOrSite(String a, @Nullable String b) implements Comparable<LinkOrSite> {
    private static final Comparator<LinkOrSite> ORDER = Comparator.comparing(LinkOrSite::a)
            .thenComparing(LinkOrSite::b, Comparator.nullsFirst(Comparator.naturalOrder()));

    public LinkOrSite {
        if (b != null && b.compareTo(a) < 0) {
            String first = b;
            b = a;
            a = first;
        }
    }

    public static LinkOrSite of(Link link) {
        return new LinkOrSite(link.a(), link.b());
    }

    public static LinkOrSite of(Site site) {
        return new LinkOrSite(site.id(), null);
    }

    public static Set<LinkOrSite> allIn(Network network) {
        return Stream.concat(
                        network.links().stream().map(LinkOrSite::of),
                        network.sites().stream().map(LinkOrSite::of))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public int compareTo(LinkOrSite other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return b == null ? "site " + a : "the link between " + a + " and " + b;
    }
}
