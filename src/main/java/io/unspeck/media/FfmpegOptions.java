package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_iterate;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import io.unspeck.api.model.UnspeckException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/** Owns an AVDictionary of options. FFmpeg removes those that it understands. */
public final class FfmpegOptions implements AutoCloseable {
    private final AVDictionary dictionary = new AVDictionary(null);

    public FfmpegOptions set(String key, Object value) {
        return set(key, new BytePointer(value.toString(), UTF_8));
    }

    /** Takes over the text, for a value that is not in UTF-8. */
    public FfmpegOptions set(String key, BytePointer text) {
        try (text;
                BytePointer name = new BytePointer(key, UTF_8)) {
            Ffmpeg.check(av_dict_set(dictionary, name, text, 0), "cannot set " + key);
        }
        return this;
    }

    public FfmpegOptions setAll(Map<String, String> options) {
        options.forEach(this::set);
        return this;
    }

    /** The entries of a dictionary, in their order. */
    public static Map<String, String> read(@Nullable AVDictionary dictionary) {
        Map<String, String> entries = new LinkedHashMap<>();
        for (AVDictionaryEntry entry = av_dict_iterate(dictionary, null);
                entry != null;
                entry = av_dict_iterate(dictionary, entry)) {
            entries.put(Ffmpeg.text(entry.key()), Ffmpeg.text(entry.value()));
        }
        return entries;
    }

    public AVDictionary dictionary() {
        return dictionary;
    }

    /** Fails if one of the user's options was not taken up. */
    public void requireUsed(Map<String, String> given, String consumer) {
        for (String key : given.keySet()) {
            if (av_dict_get(dictionary, key, null, 0) != null) {
                throw UnspeckException.wrongCall(consumer + " has no option " + key);
            }
        }
    }

    @Override
    public void close() {
        av_dict_free(dictionary);
    }
}
