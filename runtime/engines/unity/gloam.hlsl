// Reads a vertex's occlusion in the vertex stage, in Unity or Unreal. See docs/unity-and-unreal.md.
#ifndef GLOAM_HLSL
#define GLOAM_HLSL

// `values` is 1,024 texels wide, and holds the evaluator's values row by row. `uv` is the spare set
// of --layout index. Pass `flippedV` if the importer has turned v into 1 - v, as glTFast does.
float GloamOcclusion(Texture2D values, float2 uv, bool flippedV)
{
    int2 texel = int2(float2(uv.x, flippedV ? 1.0 - uv.y : uv.y) * 1024.0);
    return values.Load(int3(texel, 0)).r;
}

// `light` is 2,048 RGBA texels wide, and holds what gloam_evaluate_light gives. `factors` are those on the
// ambient light's red, green and blue, and on direct light. `tilt` has the occlusion in w.
void GloamLight(Texture2D light, float2 uv, bool flippedV, out float4 factors, out float4 tilt)
{
    int2 texel = int2(float2(uv.x, flippedV ? 1.0 - uv.y : uv.y) * 1024.0) * int2(2, 1);
    factors = light.Load(int3(texel, 0));
    tilt = light.Load(int3(texel.x + 1, texel.y, 0));
}

// Specular occlusion, in the pixel stage. The directions are in world space.
float GloamReflected(float4 tilt, float3 normal, float3 toEye, float roughness)
{
    float3 reflection = reflect(-toEye, normal);
    float3 slope = 4.0 * reflection + (6.0 * dot(normal, reflection) - 20.0 / 3.0) * normal;
    return saturate(tilt.w + (1.0 - roughness * roughness) * dot(tilt.xyz, slope));
}

// For Shader Graph's Custom Function node, named GloamOcclusion or GloamLight. Only Unity defines UnityTexture2D.
#ifdef UNITY_TEXTURE_INCLUDED
void GloamOcclusion_float(UnityTexture2D Values, float2 UV, bool FlippedV, out float Occlusion)
{
    Occlusion = GloamOcclusion(Values.tex, UV, FlippedV);
}

void GloamOcclusion_half(UnityTexture2D Values, float2 UV, bool FlippedV, out half Occlusion)
{
    Occlusion = GloamOcclusion(Values.tex, UV, FlippedV);
}

void GloamLight_float(UnityTexture2D Lit, float2 UV, bool FlippedV, out float4 Factors, out float4 Tilt)
{
    GloamLight(Lit.tex, UV, FlippedV, Factors, Tilt);
}
#endif

#endif
