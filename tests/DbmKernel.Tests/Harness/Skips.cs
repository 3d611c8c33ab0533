namespace DbmKernel.Tests;

/// <summary>
/// A test that needs something from outside the checkout. Without it the test skips, except in CI, where it fails.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal abstract class NeedsFactAttribute : FactAttribute
{
    protected NeedsFactAttribute(bool isThere, string what) =>
        Skip = isThere || Environment.GetEnvironmentVariable("CI") == "true" ? null : $"Needs {what}.";
}

internal sealed class SharedDataFactAttribute()
    : NeedsFactAttribute(Directory.Exists(Folders.Shared), "the public benchmark files in ../shared");

internal sealed class Z3FactAttribute() : NeedsFactAttribute(Z3Session.IsAvailable, "Z3 (Debian: libz3-4)");

internal sealed class BrowserFactAttribute()
    : NeedsFactAttribute(Browser.Executable is not null, "Chromium or Chrome, on the path or in $DBM_BROWSER");

internal sealed class UnixFactAttribute() : NeedsFactAttribute(!OperatingSystem.IsWindows(), "a Unix shell and Perl");
