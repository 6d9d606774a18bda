package io.unspeck.media.read;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the text of an HLS media playlist (RFC 8216) or a DASH manifest says about its own end and its pace.
 *
 * @param ended whether no segment will be added
 * @param firstSequence the number of the first segment listed
 * @param segments the file names that an HLS playlist lists; none if they do not tell its segments apart
 */
record PlaylistText(boolean dash, boolean ended, Duration segmentLength, long firstSequence, List<String> segments) {
    /** For a playlist that states no length. Chosen: the longest that is usual. */
    private static final long USUAL_SEGMENT_SECONDS = 10;

    private static final Pattern TARGET_DURATION =
            Pattern.compile("#EXT-X-TARGETDURATION:\\s*(\\d{1,5})|maxSegmentDuration=\"PT(\\d{1,5})[.S]");
    private static final Pattern MEDIA_SEQUENCE = Pattern.compile("#EXT-X-MEDIA-SEQUENCE:\\s*(\\d{1,18})");
    private static final Pattern DYNAMIC = Pattern.compile("<MPD[^>]*\\btype\\s*=\\s*[\"']dynamic");

    /** Whether the first bytes of a file are those of a playlist. */
    static boolean begins(String head) {
        return head.startsWith("#EXTM3U") || head.stripLeading().matches("(?s).{0,3}<(\\?xml|MPD).*");
    }

    /** Empty for a master playlist, which lists only other playlists. */
    static Optional<PlaylistText> parse(String text) {
        Duration length = Duration.ofSeconds(number(TARGET_DURATION, text).orElse(USUAL_SEGMENT_SECONDS));
        if (text.contains("<MPD")) {
            return Optional.of(new PlaylistText(true, !DYNAMIC.matcher(text).find(), length, 0, List.of()));
        }
        if (!text.contains("#EXTINF") && !text.contains("#EXT-X-TARGETDURATION")) {
            return Optional.empty();
        }
        List<String> names = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(PlaylistText::fileName)
                .toList();
        return Optional.of(new PlaylistText(
                false,
                text.contains("#EXT-X-ENDLIST"),
                length,
                number(MEDIA_SEQUENCE, text).orElse(0L),
                Set.copyOf(names).size() == names.size() ? names : List.of()));
    }

    private static Optional<Long> number(Pattern pattern, String text) {
        return pattern.matcher(text)
                .results()
                .findFirst()
                .map(match -> Long.parseLong(match.group(1) != null ? match.group(1) : match.group(2)));
    }

    private static String fileName(String url) {
        return url.replaceFirst("^[^?]*/", "");
    }

    /** The sequence number of the segment at an address, if this playlist lists it. */
    OptionalLong sequenceOf(String url) {
        int index = segments.indexOf(fileName(url));
        return index < 0 ? OptionalLong.empty() : OptionalLong.of(firstSequence + index);
    }

    /** Whether the numbers have gone back by more than a stale copy in a cache explains, as when an encoder starts anew. */
    boolean startsAnewAfter(PlaylistText before) {
        return !segments.isEmpty()
                && !before.segments.isEmpty()
                && firstSequence + 2L * segments.size() <= before.firstSequence + before.segments.size();
    }
}
