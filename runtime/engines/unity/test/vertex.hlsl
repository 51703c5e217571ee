// As much of Unity's Texture.hlsl as the include needs.
#define UNITY_TEXTURE_INCLUDED
struct UnityTexture2D { Texture2D tex; };

#include "../gloam.hlsl"

Texture2D values;

float4 main(float4 position : POSITION, float2 spare : TEXCOORD2, out float2 occlusion : TEXCOORD0) : SV_Position
{
    UnityTexture2D wrapped;
    wrapped.tex = values;
    occlusion.x = GloamOcclusion(values, spare, true);
    GloamOcclusion_float(wrapped, spare, true, occlusion.y);
    float4 factors, tilt;
    GloamLight_float(wrapped, spare, true, factors, tilt);
    occlusion *= factors.a * GloamReflected(tilt, float3(0, 0, 1), normalize(position.xyz), 0.5);
    return position;
}
