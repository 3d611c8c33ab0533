namespace DbmKernel.Formats.Text;

/// <summary>
/// Joins a European letter and its accent, as Unicode's form C does, since a name may be saved either way.
/// <see cref="string.Normalize()"/> does nothing on hosts without ICU, and a file must read the same on all.
/// </summary>
internal static class Accents
{
    public static char? Join(char letter, int mark)
    {
        (string bare, string accented) = LettersWith(mark);
        int index = bare.IndexOf(letter, StringComparison.Ordinal);
        return index >= 0 ? accented[index] : null;
    }

    private static (string Bare, string Accented) LettersWith(int mark) =>
        mark switch
        {
            0x0300 => ("AEIOUaeiouЕИеи", "ÀÈÌÒÙàèìòùЀЍѐѝ"),
            0x0301 => ("AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩαεηιουωГКгк", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏάέήίόύώЃЌѓќ"),
            0x0302 => ("AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
            0x0303 => ("ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
            0x0304 => ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
            0x0306 => ("AaEeGgIiOoUuУИиу", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйў"),
            0x0307 => ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
            0x0308 => ("AEIOUaeiouyYΙΥιυЕІеі", "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"),
            0x030A => ("AaUu", "ÅåŮů"),
            0x030B => ("OoUu", "ŐőŰű"),
            0x030C => ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
            0x0326 => ("SsTt", "ȘșȚț"),
            0x0327 => ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
            0x0328 => ("AaEeIiUu", "ĄąĘęĮįŲų"),
            _ => ("", ""),
        };
}
